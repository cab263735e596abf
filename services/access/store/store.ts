import type { DatabaseLocation } from '../../platform/database/settings.js';

export interface StoredEntry {
  revision: number;
  /** Random, and so tells this entry from another that was written for the same revision. */
  stamp: string;
  body: string;
}

export interface StoredSession {
  tokenHash: string;
  expiresAt: number;
  body: string;
}

/** Where access keeps its data. Bodies are opaque here. A write is safe from a crash once it resolves. */
export interface AccessStore {
  /** False, with nothing written, when the revision is taken. After a rejection it may or may not be there. */
  append(entry: StoredEntry): Promise<boolean>;
  /** Those that exist, in order of revision. */
  entries(revisions: readonly number[]): Promise<StoredEntry[]>;
  /** As `entries`, without reading their bodies. */
  stamps(revisions: readonly number[]): Promise<Map<number, string>>;
  /** Overwrites the entry of this revision. False, with nothing written, if its stamp is not `oldStamp`. */
  replace(entry: StoredEntry, oldStamp: string): Promise<boolean>;
  /** Clears what was overwritten or deleted out of the database's files, where the database lets a client do that. */
  wipeFreeSpace(): Promise<void>;
  putSession(session: StoredSession): Promise<void>;
  /** It may have expired. */
  session(tokenHash: string): Promise<StoredSession | undefined>;
  /** Those that have not expired. */
  sessions(now: number): Promise<StoredSession[]>;
  dropExpiredSessions(now: number): Promise<void>;
  noteLinkUse(linkId: number, at: number): Promise<void>;
  /** When each link was last opened. */
  linkUses(): Promise<Map<number, number>>;
  close(): Promise<void>;
}

export async function openStore(database: DatabaseLocation): Promise<AccessStore> {
  return database.kind === 'sqlite'
    ? (await import('./sqlite.js')).openSqliteStore(database.folder)
    : (await import('./mongodb.js')).openMongoStore(database.url);
}
