import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { openSqlite } from '../../platform/database/sqlite.js';
import { platformError } from '../../platform/error-codes.js';
import { fullDisk } from '../../platform/full-disk.js';
import type { MailStore, StoredRecord } from './store.js';

const MIGRATIONS = [
  `CREATE TABLE records (
     kind TEXT NOT NULL, key TEXT NOT NULL, stamp TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (kind, key))`,
];

const ONE = 'kind = ? AND key = ?';

export function openSqliteStore(folder: string): MailStore {
  const database = openSqlite(join(folder, 'mail.db'), MIGRATIONS);
  const get = database.prepare(`SELECT * FROM records WHERE ${ONE}`);
  const list = database.prepare('SELECT * FROM records WHERE kind = ?');
  const insert = database.prepare('INSERT INTO records VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING');
  const replace = database.prepare(`UPDATE records SET stamp = ?, body = ? WHERE ${ONE} AND stamp = ?`);
  const remove = database.prepare(`DELETE FROM records WHERE ${ONE} AND stamp = ?`);

  const run = <T>(work: () => T): Promise<T> =>
    nextTurn()
      .then(work)
      .catch((cause: unknown) => {
        throw fullDisk(cause) ?? platformError('database-unavailable', { cause });
      });

  return {
    get: (kind, key) => run(() => get.all([kind, key])[0] as StoredRecord | undefined),
    list: (kind) => run(() => list.all([kind]) as StoredRecord[]),
    insert: ({ kind, key, stamp, body }) => run(() => insert.run([kind, key, stamp, body]).changes === 1),
    replace: ({ kind, key, stamp, body }, oldStamp) =>
      run(() => replace.run([stamp, body, kind, key, oldStamp]).changes === 1),
    remove: (kind, key, stamp) => run(() => remove.run([kind, key, stamp]).changes === 1),
    close: () => run(() => void database.close()),
  };
}
