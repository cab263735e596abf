import { randomUUID } from 'node:crypto';
import type { DecidedIds, TransferServiceDefinition } from '../../generated/access.js';
import { GalleryError } from '../../platform/errors.js';
import type { Handlers } from '../../platform/rpc/endpoint.js';
import { accessError } from '../error-codes.js';
import { Inheritance } from '../inheritance.js';
import { type Change, decodeEntry, type JournalEntry } from '../journal/entry.js';
import { State } from '../journal/state.js';
import type { AccessParts } from '../parts.js';
import { Audiences } from '../tree/audiences.js';
import { refuseWhileRestoring } from './guard.js';
import { importChanges } from './import.js';

const IMPORT_LAPSES_MS = 600_000;
const PAGE_ENTRIES = 100;
const PAGE_CHARACTERS = 4_000_000;
/** More than the largest import names. A run such as `1-4000000000` takes few bytes, and would take all memory. */
const MAX_RESTORED_IDS = 5_000_000;

/** An entry from a backup. One that cannot be applied must not get into the journal, which it would block for good. */
export function restoredEntry(body: string): JournalEntry {
  try {
    const entry = decodeEntry(body, MAX_RESTORED_IDS);
    new State().apply(entry);
    return entry;
  } catch (cause) {
    if (cause instanceof GalleryError) throw cause;
    throw accessError('backup-entry-invalid', { cause });
  }
}

function decidedIds(state: State): DecidedIds {
  const shared = state.links.all().flatMap((link) => (link.kind === 'share' ? link.albumIds : []));
  const [tree, audiences] = [new Inheritance(state), new Audiences(state)];
  const following = [...state.places.TARGET_ALBUM.keys()].filter((id) =>
    audiences.isDecided(tree.ofAlbum(id)),
  );
  return {
    albumIds: [...new Set([...state.policies.TARGET_ALBUM.keys(), ...shared, ...following])],
    photoIds: [...state.policies.TARGET_PHOTO.keys(), ...state.reviews.TARGET_PHOTO.keys()],
  };
}

/** An import may give these ids to other albums, so they leave the tree until the next scan. */
function withoutUndecidedAlbums(state: State): Change {
  const decided = new Set(decidedIds(state).albumIds);
  const removed = [...state.places.TARGET_ALBUM.keys()].filter((id) => !decided.has(id));
  return { kind: 'place', target: 'TARGET_ALBUM', placed: [], removed };
}

function holdsDecisions(state: State): boolean {
  const { albumIds, photoIds } = decidedIds(state);
  return albumIds.length + photoIds.length + state.groups.all().length > 0 || state.users.all().length > 1;
}

function checkOwner(state: State, transferId: string): void {
  if (state.transfer?.id !== transferId) throw accessError('transfer-taken-over');
}

export function transferCalls({ journal, eraser, store }: AccessParts): Handlers<TransferServiceDefinition> {
  return {
    ImportDecisions: (request, { signal }) =>
      journal.commit((state) => {
        refuseWhileRestoring(state);
        const { changes, counts } = importChanges(request, state);
        const answer = { ...counts, decided: decidedIds(state), unfinished: state.transfer !== undefined };
        if (request.dryRun || changes.length === 0) return { answer };
        return { draft: { action: 'ACTION_IMPORT', actor: request.actor, changes }, answer };
      }, signal),

    BeginTransfer: ({ restore, replace }, { signal }) =>
      journal.commit((state) => {
        if (!restore) refuseWhileRestoring(state);
        if (restore && !replace && !state.transfer?.restore && holdsDecisions(state)) {
          throw accessError('restore-drops-decisions');
        }
        const transfer = { id: randomUUID(), restore, lapsesAt: Date.now() + IMPORT_LAPSES_MS };
        const changes: Change[] = [
          { kind: 'begin-transfer', transfer },
          restore ? { kind: 'reset' } : withoutUndecidedAlbums(state),
        ];
        return {
          draft: { changes },
          ofTransfer: true,
          answer: { transferId: transfer.id, decided: decidedIds(state) },
        };
      }, signal),

    async RestoreJournal({ transferId, entries }, { signal }) {
      for (const entry of entries.map(restoredEntry)) {
        const changes = entry.changes.filter(
          ({ kind }) => kind !== 'begin-transfer' && kind !== 'end-transfer',
        );
        await journal.commit((state) => {
          checkOwner(state, transferId);
          return { draft: { ...entry, changes }, ofTransfer: true, answer: undefined };
        }, signal);
      }
      return {};
    },

    async EndTransfer({ actor, transferId, catalogRevision, sessions, linkUses }, { signal }) {
      const before = await journal.current();
      checkOwner(before, transferId);
      const restored = before.transfer?.restore;
      if (restored) {
        // Those from before name users by ids that now belong to others.
        await store.dropExpiredSessions(Number.MAX_SAFE_INTEGER);
        for (const session of sessions) await store.putSession(session);
        for (const { linkId, usedAt } of linkUses) await store.noteLinkUse(linkId, usedAt);
      }
      return journal.commit((state) => {
        checkOwner(state, transferId);
        const changes: Change[] = [{ kind: 'end-transfer', catalogRevision }];
        return {
          draft: { action: restored ? 'ACTION_RESTORE' : undefined, actor, changes },
          ofTransfer: true,
          answer: {},
        };
      }, signal);
    },

    async ExportJournal({ afterRevision }) {
      // No backup may hold a name that an admin has asked to erase.
      await eraser.finish();
      const { transfer, transferRevision, revision } = await journal.current();
      if (transfer && (transfer.restore || transfer.lapsesAt > Date.now())) {
        throw accessError('transfer-unfinished');
      }
      const count = Math.max(0, Math.min(PAGE_ENTRIES, revision - afterRevision));
      const stored = await store.entries(
        Array.from({ length: count }, (_, index) => afterRevision + 1 + index),
      );
      const entries: string[] = [];
      let characters = 0;
      for (const { body } of stored) {
        entries.push(body);
        if ((characters += body.length) > PAGE_CHARACTERS) break;
      }
      return { entries, transferRevision };
    },

    ExportSessions: async () => ({
      sessions: await store.sessions(Date.now()),
      linkUses: Array.from(await store.linkUses(), ([linkId, usedAt]) => ({ linkId, usedAt })),
    }),
  };
}
