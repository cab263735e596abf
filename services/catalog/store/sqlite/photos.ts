import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Photo } from '../../../generated/catalog.js';
import { decodePhoto, encodePhoto } from '../../../media/photo-record.js';
import { folderOfPhoto } from '../photo-fields.js';
import type { FailureStore, PhotoFilter, PhotoStore } from '../store.js';
import { updateIndex } from './indexing.js';
import { IN_LIST, insertRows, list, type Queries, type Value } from './queries.js';

/** About 10 ms of reading, after which pages get their turn. */
const IDS_A_PASS = 50_000;

function conditionOf(filter: PhotoFilter): [sql: string, ...values: Value[]] {
  if (filter === 'all') return ['photos WHERE TRUE'];
  if (filter === 'missing') return ['photos INDEXED BY missing_photos WHERE missing = 1'];
  if ('albumId' in filter) {
    return ['photos INDEXED BY album_photos WHERE missing = 0 AND album_id = ?', filter.albumId];
  }
  return [`photos INDEXED BY folder_photos WHERE missing = 0 AND folder ${IN_LIST}`, list(filter.folders)];
}

export function photoStore(sql: Queries): PhotoStore {
  const select = async (rest: string, ...values: Value[]): Promise<Photo[]> =>
    (await sql.rows<[Buffer]>(`SELECT record FROM ${rest}`, ...values)).map(([record]) =>
      decodePhoto(record),
    );

  return {
    get: (ids) => select(`photos WHERE id ${IN_LIST}`, list(ids)),
    page(filter, afterId, limit) {
      const [condition, ...values] = conditionOf(filter);
      const ids = `SELECT id FROM ${condition} AND id > ? ORDER BY id LIMIT ?`;
      return select(`photos WHERE id IN (${ids}) ORDER BY id`, ...values, afterId, limit);
    },
    missing: async (offset, limit) => ({
      photos: await select('photos WHERE missing = 1 ORDER BY id LIMIT ? OFFSET ?', limit, offset),
      total: await sql.number('SELECT count(*) FROM photos WHERE missing = 1'),
    }),
    // Few scans ask this, so it reads every row: an index of random values would slow each first scan down.
    async albumsWithPictures(digests) {
      const albums = new Map<string, Set<number>>();
      const wanted = list(digests);
      for (let from = 0; digests.length > 0; from += IDS_A_PASS) {
        from = await sql.number('SELECT min(id) FROM photo_fields WHERE id >= ?', from);
        if (from === 0) break;
        const rows = await sql.rows<[string, number]>(
          `SELECT DISTINCT picture, album_id FROM photo_fields WHERE id >= ? AND id < ? AND picture ${IN_LIST}`,
          from,
          from + IDS_A_PASS,
          wanted,
        );
        for (const [digest, id] of rows)
          albums.set(digest, (albums.get(digest) ?? new Set<number>()).add(id));
        await yieldToEventLoop();
      }
      return albums;
    },
    put: (photos, encoded) =>
      sql.slices(photos, (slice, transaction) => {
        const rows = slice.map((photo) => [
          photo.id,
          photo.albumId,
          folderOfPhoto(photo),
          Number(photo.missing),
          encoded?.get(photo) ?? encodePhoto(photo),
        ]);
        insertRows(transaction, 'REPLACE INTO photos', rows);
        updateIndex(transaction, new Map(slice.map((photo) => [photo.id, photo])));
      }),
    remove: (ids) =>
      sql.slices(ids, (slice, transaction) => {
        transaction.run(`DELETE FROM photos WHERE id ${IN_LIST}`, list(slice));
        transaction.run(`DELETE FROM placeholders WHERE photo_id ${IN_LIST}`, list(slice));
        updateIndex(transaction, new Map(slice.map((id) => [id, undefined])));
      }),
  };
}

export function failureStore(sql: Queries): FailureStore {
  return {
    async list(limit) {
      const rows = await sql.rows<[number, string, string, string, string]>(
        'SELECT photo_id, path, reason, code, parameters FROM render_failures ORDER BY photo_id LIMIT ?',
        limit,
      );
      return {
        failures: rows.map(([photoId, path, reason, code, parameters]) => ({
          photoId,
          path,
          reason,
          code,
          parameters: JSON.parse(parameters) as Record<string, string>,
        })),
        total: await sql.number('SELECT count(*) FROM render_failures'),
      };
    },
    async put({ photoId, path, reason, code, parameters }) {
      const values = [photoId, path, reason, code, JSON.stringify(parameters)];
      await sql.run('REPLACE INTO render_failures VALUES (?, ?, ?, ?, ?)', ...values);
    },
    async remove(photoIds) {
      await sql.run(`DELETE FROM render_failures WHERE photo_id ${IN_LIST}`, list(photoIds));
    },
  };
}
