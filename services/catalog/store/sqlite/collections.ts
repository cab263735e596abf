import { randomUUID } from 'node:crypto';
import type { CollectionRecord, CollectionStore } from '../store.js';
import type { Queries } from './queries.js';

/** `scanned` and `edits` are JSON, and apart so that a scan and an admin never overwrite each other. */
type Row = [id: number, scanned: string, edits: string];

const NO_EDITS = { name: '', description: '', coverPhotoId: 0 };

function recordOf([id, scanned, edits]: Row): CollectionRecord {
  return { id, ...NO_EDITS, ...JSON.parse(scanned), ...JSON.parse(edits) } as CollectionRecord;
}

export function collectionStore(sql: Queries): CollectionStore {
  return {
    all: async () =>
      (await sql.rows<Row>('SELECT id, scanned, edits FROM collections ORDER BY id')).map(recordOf),
    stamps: () => sql.rows<[number, string]>('SELECT id, stamp FROM collections ORDER BY id'),
    put: (collections) =>
      sql.each(collections, ({ id, path, scannedName, missing }, run) =>
        run(
          `INSERT INTO collections VALUES (?, ?, ?, '{}')
           ON CONFLICT DO UPDATE SET stamp = excluded.stamp, scanned = excluded.scanned`,
          id,
          randomUUID(),
          JSON.stringify({ path, scannedName, missing }),
        ),
      ),
    edit: (id, edits) =>
      sql.transaction(({ rows, run }) => {
        const [row] = rows<Row>('SELECT id, scanned, edits FROM collections WHERE id = ?', id);
        if (!row) return undefined;
        const given = Object.entries(edits).filter(([, value]) => value !== undefined);
        const merged = JSON.stringify({ ...JSON.parse(row[2]), ...Object.fromEntries(given) });
        run('UPDATE collections SET stamp = ?, edits = ? WHERE id = ?', randomUUID(), merged, id);
        return recordOf([id, row[1], merged]);
      }),
    remove: (ids) => sql.each(ids, (id, run) => run('DELETE FROM collections WHERE id = ?', id)),
  };
}
