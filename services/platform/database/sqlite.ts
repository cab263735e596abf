import Libsql from 'libsql';
import { newerFormat } from './format.js';

export type Sqlite = Libsql.Database;

/**
 * Opens a service's database. Its format version is the number of migrations that it has had, so a
 * released migration never changes. A commit is on the disk before it returns.
 */
export function openSqlite(file: string, migrations: readonly string[]): Sqlite {
  const database = new Libsql(file);
  try {
    const [version] = database.prepare('PRAGMA user_version').raw().get() as [number];
    if (version > migrations.length) throw newerFormat(file, version, migrations.length);
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA busy_timeout = 5000');
    // On macOS a plain fsync leaves the data in the drive's own cache.
    database.exec('PRAGMA fullfsync = ON');
    for (const [index, migration] of migrations.entries()) {
      if (index >= version) database.exec(`BEGIN; ${migration}; PRAGMA user_version = ${index + 1}; COMMIT`);
    }
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Commits made in `write` reach the disk with the next usual one. The database stays whole either way. */
export function withoutFlush<T>(database: Sqlite, write: () => T): T {
  database.exec('PRAGMA synchronous = NORMAL');
  try {
    return write();
  } finally {
    database.exec('PRAGMA synchronous = FULL');
  }
}
