import { randomUUID } from 'node:crypto';
import PQueue from 'p-queue';
import type { GalleryError } from '../../platform/errors.js';
import { accessError } from '../error-codes.js';
import type { AccessStore } from '../store/store.js';
import { refuseDuringTransfer } from '../transfer/guard.js';
import { decodeEntry, type EntryDraft, encodeEntry, type JournalEntry, reversalOf } from './entry.js';
import { State } from './state.js';

const READ_BATCH = 200;
const MAX_WAITING_WRITES = 1000;
const MAX_LOST_RACES = 200;

/** An action's outcome: what to write, if anything, and what to answer once that is safe. */
export interface Commit<T> {
  draft?: EntryDraft;
  /** It is a step of a transfer (an import or a restore), so it is not refused while that runs. */
  ofTransfer?: boolean;
  answer: T;
}

function tooManyChanges(): GalleryError {
  return accessError('too-many-changes');
}

function entryOf(draft: EntryDraft, state: State): JournalEntry {
  const replaced = reversalOf(draft, state);
  return { ...draft, madeAt: draft.madeAt ?? Date.now(), replaced };
}

/** Keeps the state in step with the database. The state changes only by entries read back from there. */
export class Journal {
  readonly #store: AccessStore;
  readonly #announce: (revision: number) => void;
  readonly #writes = new PQueue({ concurrency: 1 });
  #state = new State();
  /** The random stamp of the last entry applied. If the database has another at that revision, it was replaced. */
  #stamp: string | undefined;
  #reading: Promise<unknown> = Promise.resolve();
  #nextRead: Promise<State> | undefined;

  constructor(store: AccessStore, announce: (revision: number) => void) {
    this.#store = store;
    this.#announce = announce;
  }

  /**
   * The state, with every entry that was written before this call. Callers share a read only while it has
   * not begun. The state moves on at any `await`, so take what you need from it at once.
   */
  current(): Promise<State> {
    if (!this.#nextRead) {
      this.#nextRead = this.#reading.then(() => {
        this.#nextRead = undefined;
        return this.#follow();
      });
      this.#reading = this.#nextRead.catch(() => undefined);
    }
    return this.#nextRead;
  }

  /**
   * Writes one action as one entry. `decide` checks it against the state and throws to refuse it; it runs
   * again whenever another replica takes the revision first. Nothing is written once `signal` has aborted.
   */
  async commit<T>(decide: (state: State) => Commit<T>, signal?: AbortSignal): Promise<T> {
    if (this.#writes.size >= MAX_WAITING_WRITES) throw tooManyChanges();
    return this.#writes.add(async () => {
      for (let races = 0; races < MAX_LOST_RACES; races += 1) {
        const state = await this.current();
        signal?.throwIfAborted();
        const { draft, ofTransfer, answer } = decide(state);
        if (draft && !ofTransfer) refuseDuringTransfer(draft, state);
        if (!draft || (await this.#append(state.revision + 1, entryOf(draft, state)))) return answer;
      }
      throw tooManyChanges();
    });
  }

  /** Past entries, by revision. */
  async entries(revisions: readonly number[]): Promise<Map<number, JournalEntry>> {
    const stored = await this.#store.entries(revisions);
    return new Map(stored.map(({ revision, body }) => [revision, decodeEntry(body)]));
  }

  /** Resolves when the reads and writes in hand have ended. */
  async settled(): Promise<void> {
    await this.#writes.onIdle();
    await this.#reading;
  }

  async #append(revision: number, entry: JournalEntry): Promise<boolean> {
    const stamp = randomUUID();
    const written = await this.#store.append({ revision, stamp, body: encodeEntry(entry) });
    // A driver that sends an insert twice finds the revision taken, by this very entry.
    if (!written && (await this.#store.stamps([revision])).get(revision) !== stamp) return false;
    this.#announce(revision);
    return true;
  }

  async #follow(): Promise<State> {
    const { revision } = this.#state;
    const stamps = await this.#store.stamps([revision, revision + 1]);
    if (stamps.get(revision) !== this.#stamp) {
      // The database was restored, or lost an entry that it had shown but never confirmed.
      this.#state = new State();
      this.#stamp = undefined;
    } else if (!stamps.has(revision + 1)) return this.#state;

    while (await this.#applyBatch());
    return this.#state;
  }

  /** Says whether there may be more. */
  async #applyBatch(): Promise<boolean> {
    const state = this.#state;
    const wanted = Array.from({ length: READ_BATCH }, (_, index) => state.revision + 1 + index);
    for (const { revision, stamp, body } of await this.#store.entries(wanted)) {
      // A read is no snapshot: it may see a new entry and have missed the one before.
      if (revision !== state.revision + 1) break;
      state.apply(decodeEntry(body));
      this.#stamp = stamp;
    }
    return state.revision === wanted.at(-1);
  }
}
