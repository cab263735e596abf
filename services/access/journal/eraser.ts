// Takes deleted users' names, addresses and provider identities out of what is stored. Nothing else ever
// rewrites an entry. Policies and memberships hold ids, which stay, so no decision changes.
import { randomUUID } from 'node:crypto';
import PQueue from 'p-queue';
import type { Action } from '../../generated/access.js';
import { erasedName } from '../model.js';
import { withoutSignInOf } from '../sign-in/sessions.js';
import type { AccessStore, StoredEntry } from '../store/store.js';
import type { EntryDraft } from './entry.js';
import type { Journal } from './journal.js';

const READ_BATCH = 25;

/** An entry with one of these actions has a user's name in `name`. */
const ABOUT_A_USER: readonly (Action | undefined)[] = [
  'ACTION_PUT_USER',
  'ACTION_DELETE_USER',
  'ACTION_SIGN_OUT_EVERYWHERE',
  'ACTION_CREATE_SIGN_IN_LINK',
  'ACTION_REVOKE_SIGN_IN_LINK',
];

interface Erasure {
  userIds: ReadonlySet<number>;
  /** A restore leaves the entries before it in the journal, with users under other ids. All of those go. */
  resetRevision: number;
  lastRevision: number;
}

/**
 * Gives a function that takes each entry in order, and answers with its new body if it has to change.
 * Entries name their actor and subject by name, so it follows who held each name at the time.
 */
function redactor({ userIds, resetRevision }: Erasure): (stored: StoredEntry) => string | undefined {
  const replacements = new Map<string, string>();
  return ({ revision, body }) => {
    // Not decoded, so that its format and its packed ids stay as they are.
    const entry = JSON.parse(body) as EntryDraft;
    const original = JSON.stringify(entry);
    const users = entry.changes.flatMap((change) => (change.kind === 'put-user' ? change.user : []));
    const actor = replacements.get(entry.actor?.user ?? '');
    if (actor) entry.actor = { user: '', label: actor };
    for (const user of users) {
      if (revision >= resetRevision && !userIds.has(user.id)) {
        replacements.delete(user.name);
        continue;
      }
      if (user.name) replacements.set(user.name, erasedName(revision < resetRevision ? 0 : user.id));
      // No user can have the empty name, so this takes nobody's place while the journal is read.
      Object.assign(user, { name: '', email: '', identity: undefined });
    }
    if (ABOUT_A_USER.includes(entry.action)) entry.name = replacements.get(entry.name ?? '') ?? entry.name;
    const redacted = JSON.stringify(entry);
    return redacted === original ? undefined : redacted;
  };
}

export class Eraser {
  readonly #journal: Journal;
  readonly #store: AccessStore;
  readonly #runs = new PQueue({ concurrency: 1 });

  constructor(journal: Journal, store: AccessStore) {
    this.#journal = journal;
    this.#store = store;
  }

  /** Carries out every erasure that has begun. Any replica may run it, at any time and any number of times. */
  finish(): Promise<void> {
    return this.#runs.add(async () => {
      const state = await this.#journal.current();
      const begun = [...state.unfinishedErasures];
      if (begun.length === 0 || state.transfer?.restore) return;
      const { resetRevision, revision: lastRevision } = state;
      const erasure = { userIds: new Set(state.erasedUserIds), resetRevision, lastRevision };
      while (!(await this.#rewriteJournal(erasure)));
      await this.#rewriteSessions(erasure);
      await this.#store.wipeFreeSpace();
      await this.#journal.commit((now) => {
        const userIds = begun.filter(
          (id) => now.resetRevision === resetRevision && now.unfinishedErasures.has(id),
        );
        return {
          draft: userIds.length > 0 ? { changes: [{ kind: 'end-erasure', userIds }] } : undefined,
          answer: {},
        };
      });
    });
  }

  /** Resolves when the runs in hand have ended. */
  settled(): Promise<void> {
    return this.#runs.onIdle();
  }

  /** False if another replica rewrote an entry first. */
  async #rewriteJournal(erasure: Erasure): Promise<boolean> {
    const redact = redactor(erasure);
    const changed: StoredEntry[] = [];
    for (let first = 1; first <= erasure.lastRevision; first += READ_BATCH) {
      const length = Math.min(READ_BATCH, erasure.lastRevision - first + 1);
      for (const stored of await this.#store.entries(Array.from({ length }, (_, index) => first + index))) {
        const body = redact(stored);
        if (body) changed.push({ ...stored, body });
      }
    }
    // Newest first: after an interruption, the entry that made the user still tells which name to look for.
    for (const entry of changed.reverse()) {
      if (!(await this.#store.replace({ ...entry, stamp: randomUUID() }, entry.stamp))) return false;
    }
    return true;
  }

  /** A sign-in through the provider holds an ID token, which names the person. */
  async #rewriteSessions({ userIds }: Erasure): Promise<void> {
    const now = Date.now();
    await this.#store.dropExpiredSessions(now);
    for (const session of await this.#store.sessions(now)) {
      const cleared = withoutSignInOf(userIds, session);
      if (cleared) await this.#store.putSession(cleared);
    }
  }
}
