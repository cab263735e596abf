import { randomUUID } from 'node:crypto';
import { newerFormat } from '../../platform/database/format.js';
import { mailError } from '../error-codes.js';
import type { MailStore, StoredRecord } from './store.js';

/** Of every body. A change to a stored shape needs a new one. */
const RECORD_FORMAT = 1;
const MAX_LOST_RACES = 50;

function decode<T>({ body }: StoredRecord): T {
  const { format, value } = JSON.parse(body) as { format: number; value: T };
  if (format > RECORD_FORMAT) throw newerFormat('The outbox', format, RECORD_FORMAT);
  return value;
}

/** The records of one kind, by key. */
export class Records<T> {
  readonly #store: MailStore;
  readonly #kind: string;

  constructor(store: MailStore, kind: string) {
    this.#store = store;
    this.#kind = kind;
  }

  async get(key: string): Promise<T | undefined> {
    const stored = await this.#store.get(this.#kind, key);
    return stored && decode<T>(stored);
  }

  async all(): Promise<Map<string, T>> {
    return new Map((await this.#store.list(this.#kind)).map((stored) => [stored.key, decode<T>(stored)]));
  }

  /**
   * Changes a record, and says whether it did. `decide` gives the new value, null to remove it, or undefined
   * to leave it. It runs again whenever another replica writes first.
   */
  async update(key: string, decide: (old: T | undefined) => T | null | undefined): Promise<boolean> {
    for (let races = 0; races < MAX_LOST_RACES; races += 1) {
      const stored = await this.#store.get(this.#kind, key);
      const value = decide(stored && decode<T>(stored));
      if (value === undefined || (value === null && !stored)) return false;
      if (await this.#write(key, value, stored?.stamp)) return true;
    }
    throw mailError('mail-record-busy');
  }

  async removeWhere(isOver: (value: T, key: string) => boolean): Promise<void> {
    for (const stored of await this.#store.list(this.#kind)) {
      if (isOver(decode<T>(stored), stored.key)) await this.#write(stored.key, null, stored.stamp);
    }
  }

  #write(key: string, value: T | null, oldStamp = ''): Promise<boolean> {
    if (value === null) return this.#store.remove(this.#kind, key, oldStamp);
    const body = JSON.stringify({ format: RECORD_FORMAT, value });
    const record = { kind: this.#kind, key, stamp: randomUUID(), body };
    return oldStamp ? this.#store.replace(record, oldStamp) : this.#store.insert(record);
  }
}
