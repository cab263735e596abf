import type { DatabaseLocation } from '../../platform/database/settings.js';

export interface StoredRecord {
  kind: string;
  key: string;
  /** Random, and new with each write. */
  stamp: string;
  body: string;
}

/**
 * Where mail keeps its data. Bodies are opaque here. Each write says what it expects to find, and is false,
 * with nothing changed, if another replica wrote first.
 */
export interface MailStore {
  get(kind: string, key: string): Promise<StoredRecord | undefined>;
  list(kind: string): Promise<StoredRecord[]>;
  insert(record: StoredRecord): Promise<boolean>;
  replace(record: StoredRecord, oldStamp: string): Promise<boolean>;
  remove(kind: string, key: string, stamp: string): Promise<boolean>;
  close(): Promise<void>;
}

export async function openStore(database: DatabaseLocation): Promise<MailStore> {
  return database.kind === 'sqlite'
    ? (await import('./sqlite.js')).openSqliteStore(database.folder)
    : (await import('./mongodb.js')).openMongoStore(database.url);
}
