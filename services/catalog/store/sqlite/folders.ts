import type { Folder } from '../../../generated/catalog.js';
import type { FolderStore } from '../store.js';
import { IN_LIST, list, type Queries, type Value } from './queries.js';

export function folderStore(sql: Queries): FolderStore {
  async function select(rest: string, ...values: Value[]): Promise<Folder[]> {
    const rows = await sql.rows<[string, string, number, Buffer?] & Value[]>(
      `SELECT path, digest, problem_count ${rest}`,
      ...values,
    );
    const none = Buffer.alloc(0);
    return rows.map(([path, digest, problemCount, memo = none]) => ({ path, digest, problemCount, memo }));
  }

  return {
    list: () => select('FROM folders'),
    get: (paths) => select(`, memo FROM folders WHERE path ${IN_LIST}`, list(paths)),
    unsettle: (paths) =>
      sql.each(paths, (path, run) =>
        run("INSERT INTO folders VALUES (?, '', 0, x'') ON CONFLICT DO UPDATE SET digest = ''", path),
      ),
    put: (folders) =>
      sql.each(folders, ({ path, digest, problemCount, memo }, run) =>
        run('REPLACE INTO folders VALUES (?, ?, ?, ?)', path, digest, problemCount, memo),
      ),
    remove: (paths) => sql.each(paths, (path, run) => run('DELETE FROM folders WHERE path = ?', path)),
  };
}
