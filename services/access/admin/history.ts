import type { Action, HistoryEntryInit } from '../../generated/access.js';
import { inBatches } from '../../platform/batches.js';
import { accessError } from '../error-codes.js';
import { type JournalEntry, policyChanges, reviewChanges } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import type { Target } from '../model.js';
import type { AdminCalls, AccessParts } from '../parts.js';
import { groupMessage, type NameOf, policyUseMessage, shareLinkMessage, userMessage } from './messages.js';

const DEFAULT_PAGE = 50;
const MAX_PAGE = 1000;
/** A page of bulk changes ends early, to fit in one message. */
const MAX_PAGE_IDS = 1_000_000;
const READ_BATCH = 25;

/** Each sets policies or ends reviews, and does nothing else. */
const POLICY_ACTIONS: (Action | undefined)[] = [
  'ACTION_SET_POLICY',
  'ACTION_COPY_POLICIES',
  'ACTION_UNDO',
  'ACTION_ACCEPT_REVIEW',
  'ACTION_DISMISS_REVIEW',
];

/**
 * Whether what an entry set is still in force. It compares policies and not revisions, so that several
 * changes can be undone in turn, newest first.
 */
function isStillInForce(revision: number, entry: JournalEntry, state: State): boolean {
  if (revision < state.transferRevision) return false;
  const sameReviews = reviewChanges(entry).every(({ target, ids, review }) =>
    ids.every((id) => state.reviews[target].get(id)?.createdAt === review?.createdAt),
  );
  return (
    sameReviews &&
    policyChanges(entry).every(({ target, ids, policy }) => {
      const left = policy ? state.canonical(policy) : undefined;
      return ids.every((id) => state.policies[target].get(id) === left);
    })
  );
}

function detailsOf(revision: number, entry: JournalEntry, state: State): HistoryEntryInit {
  const nameOf: NameOf = (id) => state.pastNames.get(id);
  const holds = entry.action === 'ACTION_HOLD_FOR_REVIEW';
  const reviews = reviewChanges(entry).filter(({ review }) => review || !holds);
  const reviewedIds = (target: Target): number[] =>
    reviews.flatMap((each) => (each.target === target ? each.ids : []));
  const reviewed = {
    target: reviews[0]?.target,
    reviewedPhotoIds: reviewedIds('TARGET_PHOTO'),
    reviewedAlbumIds: reviewedIds('TARGET_ALBUM'),
    reviewedCollectionIds: reviewedIds('TARGET_COLLECTION'),
  };
  if (holds) return reviewed;
  if (POLICY_ACTIONS.includes(entry.action)) {
    const changes = policyChanges(entry);
    return {
      ...reviewed,
      target: changes[0]?.target ?? reviewed.target,
      before: policyChanges({ changes: entry.replaced }).map((change) => policyUseMessage(change, nameOf)),
      after: changes.map((change) => policyUseMessage(change, nameOf)),
      undoable: isStillInForce(revision, entry, state),
    };
  }
  const [change] = entry.name === undefined ? [] : entry.changes;
  if (change?.kind === 'put-user')
    return { user: userMessage({ ...change.user, name: entry.name ?? '' }, nameOf) };
  if (change?.kind === 'put-group')
    return { group: groupMessage(change.group, entry.memberIds ?? [], nameOf) };
  return change?.kind === 'put-link' && change.link.kind === 'share'
    ? { shareLink: shareLinkMessage(change.link) }
    : {};
}

export function historyCalls({ journal }: AccessParts): AdminCalls<'ListHistory' | 'Undo'> {
  return {
    async ListHistory({ beforeRevision, limit }) {
      if (limit > MAX_PAGE) throw accessError('history-page-too-large');
      const state = await journal.current();
      const earlier = state.decisions.filter((revision) => !beforeRevision || revision < beforeRevision);
      const entries: HistoryEntryInit[] = [];
      let ids = 0;
      for (const batch of inBatches(earlier.slice(-(limit || DEFAULT_PAGE)).reverse(), READ_BATCH)) {
        if (ids > MAX_PAGE_IDS) break;
        for (const [revision, entry] of [...(await journal.entries(batch))].reverse()) {
          const { madeAt, actor, action, name } = entry;
          entries.push({ revision, madeAt, actor, action, name, ...detailsOf(revision, entry, state) });
          for (const change of entry.replaced) ids += change.ids.length;
        }
      }
      return { entries, nextBeforeRevision: entries.length < earlier.length ? entries.at(-1)?.revision : 0 };
    },

    async Undo({ actor, revision }, { signal }) {
      const entry = (await journal.entries([revision])).get(revision);
      if (!entry?.action) throw accessError('history-entry-not-found', { revision });
      if (!POLICY_ACTIONS.includes(entry.action)) {
        throw accessError('undo-not-possible');
      }
      return journal.commit((state) => {
        if (!isStillInForce(revision, entry, state)) {
          throw accessError('undo-outdated');
        }
        return {
          draft: { action: 'ACTION_UNDO', actor, changes: entry.replaced },
          answer: { revision: state.revision + 1 },
        };
      }, signal);
    },
  };
}
