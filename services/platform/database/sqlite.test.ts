import { join } from 'node:path';
import { removeFolder, temporaryFolder } from '../../../test/support/files.js';
import { openSqlite, withoutFlush } from './sqlite.js';

const [NORMAL, FULL] = [1, 2];

test('after a write that does not wait for the disk, the next ones do, even if it failed', () => {
  const folder = temporaryFolder();
  const database = openSqlite(join(folder, 'test.db'), []);
  const level = () => database.prepare('PRAGMA synchronous').raw().get()[0];
  try {
    expect([withoutFlush(database, level), level()]).toEqual([NORMAL, FULL]);
    expect(() => withoutFlush(database, () => database.exec('DELETE FROM nowhere'))).toThrow('nowhere');
    expect(level()).toBe(FULL);
  } finally {
    database.close();
    removeFolder(folder);
  }
});
