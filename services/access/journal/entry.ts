import type { Action, Actor } from '../../generated/access.js';
import { newerFormat } from '../../platform/database/format.js';
import { packIds, unpackIds } from '../../platform/ids.js';
import { indexBy } from '../../platform/index-by.js';
import { accessError } from '../error-codes.js';
import type { PoliciesAndReviews } from '../inheritance.js';
import {
  type UserGroup,
  type AccessLink,
  type NodeTarget,
  type Policy,
  type Review,
  type Target,
  type Transfer,
  type User,
} from '../model.js';

/** Format 2 added collections, reviews, erasure, what mail needs, and the fields `review`, `withinAlbum` and `location`. */
const ENTRY_FORMAT = 2;
/** MongoDB's documents end at 16 MiB. SQLite keeps to the same, so that a journal can move between them. */
const MAX_ENTRY_BYTES = 15 * 1024 * 1024;

export interface PolicyChange {
  kind: 'set-policy';
  target: Target;
  ids: number[];
  /** Null: they have none. */
  policy: Policy | null;
}

export interface ReviewChange {
  kind: 'set-review';
  target: Target;
  ids: number[];
  /** Null: they do not wait. */
  review: Review | null;
}

export interface PlaceChange {
  kind: 'place';
  target: NodeTarget;
  /** As rows, since one entry may place a whole library. */
  placed: [id: number, parentId: number, formerId: number, goneAt: number][];
  removed: number[];
}

/** The only ways in which the state changes. None can fail: an action is checked before it is written. */
export type Change =
  | PolicyChange
  | ReviewChange
  | PlaceChange
  | { kind: 'put-user'; user: User }
  | { kind: 'delete-user'; id: number }
  /** Asks for a deleted user to be erased from the stored entries. `end-erasure` says that it is done. */
  | { kind: 'begin-erasure'; userId: number }
  | { kind: 'end-erasure'; userIds: number[] }
  | { kind: 'put-group'; group: UserGroup }
  | { kind: 'delete-group'; id: number }
  | { kind: 'put-link'; link: AccessLink }
  | { kind: 'delete-link'; id: number }
  /** After `until` the session has expired, and the state may forget that it was ended. */
  | { kind: 'end-session'; sessionId: string; until: number }
  | { kind: 'begin-transfer'; transfer: Transfer }
  /** A restore starts from nothing. */
  | { kind: 'reset' }
  | { kind: 'end-transfer'; catalogRevision: number };

/** What an action asks the journal to write. */
export interface EntryDraft {
  /** Unset for what is no decision, such as a sign-out. The history leaves those out. */
  action?: Action;
  actor?: Actor | null;
  /** The user or group concerned, or a share link's label. */
  name?: string;
  /** For the history: the members that the group is left with. */
  memberIds?: number[];
  changes: Change[];
  /** Set for an entry from a backup, which keeps its time. */
  madeAt?: number;
}

export interface JournalEntry extends EntryDraft {
  madeAt: number;
  /** The changes that would put back the policies and reviews which this entry replaced. */
  replaced: (PolicyChange | ReviewChange)[];
}

export function encodeEntry(entry: JournalEntry): string {
  const body = JSON.stringify({ format: ENTRY_FORMAT, ...entry }, (key, value: unknown) =>
    key === 'ids' ? packIds(value as number[]) : value,
  );
  if (Buffer.byteLength(body) > MAX_ENTRY_BYTES) {
    throw accessError('change-too-large');
  }
  return body;
}

export function decodeEntry(body: string, mostIds = Infinity): JournalEntry {
  const { format, ...entry } = JSON.parse(body) as JournalEntry & { format: number };
  if (format > ENTRY_FORMAT) throw newerFormat('The journal', format, ENTRY_FORMAT);
  // A reviver would do, but takes several times as long over a whole journal.
  let room = mostIds;
  for (const change of [...policyChanges(entry), ...reviewChanges(entry), ...entry.replaced]) {
    change.ids = unpackIds(String(change.ids), room);
    room -= change.ids.length;
  }
  return entry;
}

export function policyChanges({ changes }: Pick<EntryDraft, 'changes'>): PolicyChange[] {
  return changes.filter((change) => change.kind === 'set-policy');
}

export function reviewChanges({ changes }: Pick<EntryDraft, 'changes'>): ReviewChange[] {
  return changes.filter((change) => change.kind === 'set-review');
}

/** What takes those of these that wait off the review list. */
export function endReviews(
  { reviews }: PoliciesAndReviews,
  target: Target,
  given: readonly number[],
): ReviewChange[] {
  const ids = given.filter((id) => reviews[target].has(id));
  return ids.length > 0 ? [{ kind: 'set-review', target, ids, review: null }] : [];
}

/** The changes that would undo a draft. */
export function reversalOf(
  draft: EntryDraft,
  { policies, reviews }: PoliciesAndReviews,
): JournalEntry['replaced'] {
  return [
    ...policyChanges(draft).flatMap(({ target, ids }) =>
      groupByPolicy(target, ids, (id) => policies[target].get(id)),
    ),
    ...reviewChanges(draft).flatMap(({ target, ids: reviewed }) =>
      Array.from(
        indexBy(reviewed, (id) => [reviews[target].get(id) ?? null]),
        ([review, ids]) => ({ kind: 'set-review', target, ids, review }) as const,
      ),
    ),
  ];
}

/** One change for each distinct policy. */
export function groupByPolicy(
  target: Target,
  ids: Iterable<number>,
  policyOf: (id: number) => Policy | undefined,
): PolicyChange[] {
  const changes = new Map<Policy | null, PolicyChange>();
  for (const id of ids) {
    const policy = policyOf(id) ?? null;
    const change = changes.get(policy) ?? { kind: 'set-policy', target, ids: [], policy };
    changes.set(policy, change);
    change.ids.push(id);
  }
  return [...changes.values()];
}
