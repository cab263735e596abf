import type { PlaceholderStore } from '../store.js';
import { IN_LIST, insertRows, list, type Queries } from './queries.js';

export function placeholderStore(sql: Queries): PlaceholderStore {
  return {
    // As one row, since libsql takes longer to hand a row over than SQLite to find it.
    async get(photoIds) {
      const select = "SELECT group_concat(hex(record), '') FROM placeholders WHERE photo_id";
      const [first, last] = [Math.min(...photoIds), Math.max(...photoIds)];
      // An album that came in one scan has ids without gaps, and reading those in a row is quicker.
      const [row] = await (last - first + 1 === new Set(photoIds).size
        ? sql.rows<[string | null]>(`${select} BETWEEN ? AND ?`, first, last)
        : sql.rows<[string | null]>(`${select} ${IN_LIST}`, list(photoIds)));
      return Buffer.from(row?.[0] ?? '', 'hex');
    },
    put: (placeholders) =>
      sql.slices(placeholders, (slice, transaction) => {
        const rows = slice.map(({ photoId, record }) => [photoId, record]);
        insertRows(transaction, 'REPLACE INTO placeholders', rows);
      }),
  };
}
