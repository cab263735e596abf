import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { manifestLength } from '../../../media/manifest.js';
import type { AlbumRecord, AlbumStore, AlbumSummary } from '../store.js';
import { IN_LIST, list, type Queries, SLICE_ROWS, type Transaction } from './queries.js';

const STATES = { missing: 'missing = 1', changed: 'missing = 0 AND rendered_revision < revision' };

const parse = (record: string): Omit<AlbumRecord, 'roster'> => JSON.parse(record) as AlbumRecord;

function swapIn(
  { rows }: Transaction,
  { roster, ...album }: AlbumRecord,
  revision: number | undefined,
): boolean {
  const values = [
    album.revision,
    Number(album.missing),
    manifestLength(roster),
    JSON.stringify(album),
    roster,
    album.id,
  ];
  const written =
    revision === undefined
      ? rows(
          `INSERT INTO albums (revision, missing, photo_count, record, roster, id) VALUES (?, ?, ?, ?, ?, ?)
           ON CONFLICT DO NOTHING RETURNING id`,
          ...values,
        )
      : rows(
          `UPDATE albums SET revision = ?, missing = ?, photo_count = ?, record = ?, roster = ?
           WHERE id = ? AND revision = ? RETURNING id`,
          ...values,
          revision,
        );
  return written.length === 1;
}

export function albumStore(sql: Queries): AlbumStore {
  return {
    async get(ids) {
      const rows = await sql.rows<[string, Buffer]>(
        `SELECT record, roster FROM albums WHERE id ${IN_LIST}`,
        list(ids),
      );
      return rows.map(([record, roster]) => ({ ...parse(record), roster }));
    },
    async summaries(only) {
      const among = only
        ? `AND id IN (SELECT id FROM albums INDEXED BY album_states WHERE ${STATES[only]})`
        : '';
      const summaries: AlbumSummary[] = [];
      for (;;) {
        const rows = await sql.rows<[string, number, number]>(
          `SELECT record, photo_count, rendered_revision FROM albums WHERE id > ? ${among}
           ORDER BY id LIMIT ${SLICE_ROWS}`,
          summaries.at(-1)?.id ?? 0,
        );
        for (const [record, photoCount, renderedRevision] of rows) {
          summaries.push({ ...parse(record), photoCount, renderedRevision });
        }
        if (rows.length < SLICE_ROWS) return summaries;
        await yieldToEventLoop();
      }
    },
    photoCount: () =>
      sql.number('SELECT total(photo_count) FROM albums INDEXED BY album_states WHERE missing = 0'),
    async revisions() {
      const rows = await sql.rows<[number, number]>('SELECT id, revision FROM albums WHERE missing = 0');
      return rows.map(([id, revision]) => ({ id, revision }));
    },
    swap: (album, revision) => sql.transaction((transaction) => swapIn(transaction, album, revision)),
    swapEach: (swaps) => sql.transaction((transaction) => swaps.map((swap) => swapIn(transaction, ...swap))),
    async markRendered(id, revision) {
      await sql.runUnflushed(
        'UPDATE albums SET rendered_revision = max(rendered_revision, ?) WHERE id = ?',
        revision,
        id,
      );
    },
    async markTiled(id, revision) {
      await sql.runUnflushed(
        `INSERT INTO tiled_revisions SELECT id, ? FROM albums WHERE id = ?
         ON CONFLICT DO UPDATE SET revision = max(revision, excluded.revision)`,
        revision,
        id,
      );
    },
    tiledRevisions: async () =>
      new Map(await sql.rows<[number, number]>('SELECT album_id, revision FROM tiled_revisions')),
    remove: (ids) =>
      sql.each(ids, (id, run) => {
        run('DELETE FROM albums WHERE id = ?', id);
        run('DELETE FROM tiled_revisions WHERE album_id = ?', id);
      }),
  };
}
