import type { Lease, ScanRecord, ScanStore } from '../store.js';
import type { Queries, Value } from './queries.js';

const NO_NOTES = `'{"problems":[],"changes":[]}'`;

export function scanStore(sql: Queries): ScanStore {
  // One process owns the file, so the lease ends with it, and a scan that was killed resumes at once.
  let lease: Lease = { token: '', scanId: 0, expiresAt: 0 };

  async function select(notes: string, rest: string, ...values: Value[]): Promise<ScanRecord[]> {
    const rows = await sql.rows<[string, string]>(`SELECT record, ${notes} FROM scans ${rest}`, ...values);
    return rows.map(([record, lists]) => ({ ...JSON.parse(record), ...JSON.parse(lists) }) as ScanRecord);
  }

  /** Whether it has finished, its record and its notes. */
  function columnsOf({ problems, changes, ...record }: Partial<ScanRecord>): Value[] {
    const finished = record.state && !['SCAN_STATE_QUEUED', 'SCAN_STATE_RUNNING'].includes(record.state);
    return [finished ? 1 : 0, JSON.stringify(record), JSON.stringify({ problems, changes })];
  }

  return {
    get: async (id) => (await select('notes', 'WHERE id = ?', id))[0],
    latest: (limit) => select(NO_NOTES, 'ORDER BY id DESC LIMIT ?', limit),
    unfinished: () => select('notes', 'WHERE finished = 0 ORDER BY id'),
    async add(scan) {
      await sql.run('INSERT INTO scans VALUES (?, ?, ?, ?)', scan.id, ...columnsOf(scan));
    },
    async update(id, fields) {
      await sql.run(
        `UPDATE scans SET finished = ?, record = json_patch(record, ?), notes = json_patch(notes, ?)
         WHERE id = ? AND finished = 0`,
        ...columnsOf(fields),
        id,
      );
    },
    async trim(lastId) {
      await sql.run('DELETE FROM scans WHERE finished = 1 AND id <= ?', lastId);
    },
    lease: () => Promise.resolve(lease),
    swapLease(next, { token, expiresAt = lease.expiresAt }) {
      const expected = lease.token === token && lease.expiresAt === expiresAt;
      if (expected) lease = next;
      return Promise.resolve(expected);
    },
  };
}
