import type { PlaceholderStore } from '../store.js';
import { IN_LIST, insertRows, list, type Queries } from './queries.js';

export function placeholderStore(sql: Queries): PlaceholderStore {
  return {
    // As one row, since libsql takes longer to hand a row over than SQLite to find it.
    async get(photoIds) {
      const [row] = await sql.rows<[string | null]>(
        `SELECT group_concat(hex(record), '') FROM placeholders WHERE photo_id ${IN_LIST}`,
        list(photoIds),
      );
      return Buffer.from(row?.[0] ?? '', 'hex');
    },
    put: (placeholders) =>
      sql.slices(placeholders, (slice, transaction) => {
        const rows = slice.map(({ photoId, record }) => [photoId, record]);
        insertRows(transaction, 'REPLACE INTO placeholders', rows);
      }),
  };
}
