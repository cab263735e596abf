import type { HistoryEntry, Policy } from '../../../generated/access.js';
import { GalleryError } from '../../../platform/errors.js';
import { type Context, photoOf } from '../context.js';
import { idInPath } from '../fields.js';
import { MAX_PAGE_SIZE } from '../limits.js';
import { operation } from '../operation.js';
import { allowsNobody, isHidden, loadPolicies } from '../reach.js';

const route = { path: '/photos/{id}/hidden', permission: 'admin', params: idInPath } as const;

async function stateOf(context: Context, id: number): Promise<{ hidden: boolean; basedOnRevision: number }> {
  photoOf(context, id);
  const { byId, revision } = await loadPolicies(context, 'photo', [id]);
  return { hidden: isHidden(byId.get(id)), basedOnRevision: revision };
}

/** The change that hid a photo, and the policy that it replaced. */
async function findHiding(
  { access }: Context,
  id: number,
): Promise<{ entry: HistoryEntry; former: Policy | null } | undefined> {
  let beforeRevision = 0;
  do {
    const page = await access.ListHistory({ beforeRevision, limit: MAX_PAGE_SIZE });
    for (const entry of page.entries) {
      const use = entry.target === 'TARGET_PHOTO' && entry.before.find(({ ids }) => ids.includes(id));
      if (use && !isHidden(use.policy)) return { entry, former: use.policy };
    }
    beforeRevision = page.nextBeforeRevision;
  } while (beforeRevision !== 0);
  return undefined;
}

export const hidePhoto = operation({
  ...route,
  method: 'PUT',
  summary: 'Hide a photo, by giving it the empty policy',
  async run(context, { id }) {
    if ((await stateOf(context, id)).hidden) return;
    const policy = { download: true };
    await context.access.SetPolicy({ actor: context.actor, target: 'TARGET_PHOTO', ids: [id], policy });
  },
});

export const unhidePhoto = operation({
  ...route,
  method: 'DELETE',
  summary: 'Give a hidden photo back the policy that it had, or none. 409 when that cannot be restored',
  async run(context, { id }) {
    const { access, actor } = context;
    const { hidden, basedOnRevision } = await stateOf(context, id);
    if (!hidden) return;
    const hiding = await findHiding(context, id);
    // A photo is also hidden once all whom its policy named are deleted. Then no change hid it, and none is taken back.
    const deserted = hiding?.entry.after.some(
      ({ ids, policy }) => ids.includes(id) && policy && !allowsNobody(policy),
    );
    if (!hiding || (!hiding.former && !deserted)) {
      await access.SetPolicy({ actor, target: 'TARGET_PHOTO', ids: [id], basedOnRevision });
      return;
    }
    // History names people, and a name may be someone else's by now. Only an undo goes by identity.
    const { undoable, before, revision } = hiding.entry;
    if (deserted || !undoable || before.flatMap(({ ids }) => ids).length > 1) {
      throw new GalleryError(
        'conflict',
        'This photo had access of its own before it was hidden. Choose again who may see it.',
      );
    }
    await access.Undo({ actor, revision });
  },
});
