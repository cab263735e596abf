import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { openSqlite } from '../../platform/database/sqlite.js';
import { platformError } from '../../platform/error-codes.js';
import { fullDisk } from '../../platform/full-disk.js';
import type { AccessStore, StoredEntry, StoredSession } from './store.js';

const MIGRATIONS = [
  `CREATE TABLE journal (revision INTEGER PRIMARY KEY, stamp TEXT NOT NULL, body TEXT NOT NULL);
   CREATE TABLE sessions (token_hash TEXT PRIMARY KEY, expires_at INTEGER NOT NULL, body TEXT NOT NULL);
   CREATE INDEX sessions_by_expiry ON sessions (expires_at);
   CREATE TABLE link_uses (link_id INTEGER PRIMARY KEY, used_at INTEGER NOT NULL)`,
];

const SESSIONS = 'SELECT token_hash AS tokenHash, expires_at AS expiresAt, body FROM sessions';
const LISTED = 'revision IN (SELECT value FROM json_each(?))';

export function openSqliteStore(folder: string): AccessStore {
  const database = openSqlite(join(folder, 'access.db'), MIGRATIONS);
  const append = database.prepare('INSERT INTO journal VALUES (?, ?, ?) ON CONFLICT DO NOTHING');
  const replace = database.prepare('UPDATE journal SET stamp = ?, body = ? WHERE revision = ? AND stamp = ?');
  const entries = database.prepare(`SELECT * FROM journal WHERE ${LISTED} ORDER BY revision`);
  const stamps = database.prepare(`SELECT revision, stamp FROM journal WHERE ${LISTED}`).raw();
  const putSession = database.prepare('INSERT OR REPLACE INTO sessions VALUES (?, ?, ?)');
  const session = database.prepare(`${SESSIONS} WHERE token_hash = ?`);
  const sessions = database.prepare(`${SESSIONS} WHERE expires_at > ?`);
  const dropSessions = database.prepare('DELETE FROM sessions WHERE expires_at <= ?');
  const noteUse = database.prepare('INSERT OR REPLACE INTO link_uses VALUES (?, ?)');
  const uses = database.prepare('SELECT link_id, used_at FROM link_uses').raw();

  /** SQLite blocks the thread, so a long run of calls lets other work in between. */
  async function run<T>(work: () => T): Promise<T> {
    await nextTurn();
    try {
      return work();
    } catch (cause) {
      throw fullDisk(cause) ?? platformError('database-unavailable', { cause });
    }
  }

  /** VACUUM writes the file anew from the live rows. The log holds old pages until it is cut. */
  function wipeFreeSpace(): void {
    database.exec('VACUUM');
    const [[busy]] = database.prepare('PRAGMA wal_checkpoint(TRUNCATE)').raw().all([]) as [[number]];
    if (busy) throw new Error('Another connection keeps the write-ahead log from being cut');
  }

  return {
    append: ({ revision, stamp, body }) => run(() => append.run([revision, stamp, body]).changes === 1),
    entries: (revisions) => run(() => entries.all([JSON.stringify(revisions)]) as StoredEntry[]),
    stamps: (revisions) => run(() => new Map(stamps.all([JSON.stringify(revisions)]) as [number, string][])),
    replace: ({ revision, stamp, body }, oldStamp) =>
      run(() => replace.run([stamp, body, revision, oldStamp]).changes === 1),
    wipeFreeSpace: () => run(wipeFreeSpace),
    putSession: ({ tokenHash, expiresAt, body }) =>
      run(() => void putSession.run([tokenHash, expiresAt, body])),
    session: (tokenHash) => run(() => session.all([tokenHash])[0] as StoredSession | undefined),
    sessions: (now) => run(() => sessions.all([now]) as StoredSession[]),
    dropExpiredSessions: (now) => run(() => void dropSessions.run([now])),
    noteLinkUse: (linkId, at) => run(() => void noteUse.run([linkId, at])),
    linkUses: () => run(() => new Map(uses.all([]) as [number, number][])),
    close: () => run(() => void database.close()),
  };
}
