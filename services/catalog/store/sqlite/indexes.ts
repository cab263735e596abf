import type { IndexStore } from '../store.js';
import { IN_LIST, list, type Queries } from './queries.js';

export function indexStore(sql: Queries, table: 'album_indexes' | 'album_tiles'): IndexStore {
  return {
    async get(ids) {
      const rows = await sql.rows<[number, number, string, Buffer]>(
        `SELECT id, revision, format, packed FROM ${table} WHERE id ${IN_LIST}`,
        list(ids),
      );
      return rows.map(([id, revision, format, packed]) => ({ id, revision, format, packed }));
    },
    async stamps() {
      const rows = await sql.rows<[number, number, string]>(`SELECT id, revision, format FROM ${table}`);
      return rows.map(([id, revision, format]) => ({ id, revision, format }));
    },
    put: (records) =>
      sql.each(records, ({ id, revision, format, packed }, run) =>
        run(`REPLACE INTO ${table} VALUES (?, ?, ?, ?)`, id, revision, format, packed),
      ),
    remove: (ids) => sql.each(ids, (id, run) => run(`DELETE FROM ${table} WHERE id = ?`, id)),
  };
}
