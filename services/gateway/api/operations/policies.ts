import { z } from 'zod';
import type { Scope } from '../../../generated/access.js';
import { GalleryError } from '../../../platform/errors.js';
import type { View } from '../../view/view.js';
import { type Context, found } from '../context.js';
import { count, idInPath, ids, names, revision } from '../fields.js';
import { type Operation, operation } from '../operation.js';
import { loadPolicies, policyAnswer, type TargetName, TARGETS } from '../reach.js';
import { nothingChosen } from '../validate.js';

const policyFields = {
  public: z.boolean().default(false),
  users: names.default([]),
  groups: names.default([]),
  download: z.boolean().default(true),
  inherit: z.boolean().default(true).describe('Albums only: photos with no policy of their own follow it.'),
};

const guard = {
  basedOnRevision: revision.optional().describe('Answer 409 if the policy has changed since this revision.'),
};

function lookUp(view: View, target: TargetName, id: number): object | undefined {
  return target === 'album' ? view.album(id) : view.photo(id);
}

function policyOperations(target: TargetName): Record<'get' | 'put' | 'unset', Operation> {
  const route = { path: `/${target}s/{id}/policy`, permission: 'admin', params: idInPath } as const;
  const change = ({ view, actor }: Context, id: number): object => {
    found(lookUp(view, target, id));
    return { actor, target: TARGETS[target], ids: [id] };
  };
  return {
    get: operation({
      ...route,
      method: 'GET',
      summary: `The ${target}'s own policy, and the revision to base a change on`,
      answer: z.object({ policy: policyAnswer.nullable(), revision: count }),
      async run(context, { id }) {
        found(lookUp(context.view, target, id));
        const policies = await loadPolicies(context, target, [id]);
        return { policy: policies.byId.get(id) ?? null, revision: policies.revision };
      },
    }),
    put: operation({
      ...route,
      method: 'PUT',
      summary: `Replace the ${target}'s policy. The empty policy allows nobody`,
      body: { ...policyFields, ...guard },
      answer: z.object({ revision: count }),
      async run(context, { id, basedOnRevision, ...policy }) {
        const made = await context.access.SetPolicy({ ...change(context, id), policy, basedOnRevision });
        return { revision: made.revision };
      },
    }),
    unset: operation({
      ...route,
      method: 'DELETE',
      summary: `Leave the ${target} with no policy of its own`,
      query: guard,
      async run(context, { id, basedOnRevision }) {
        await context.access.SetPolicy({ ...change(context, id), basedOnRevision });
      },
    }),
  };
}

export const {
  get: getAlbumPolicy,
  put: putAlbumPolicy,
  unset: deleteAlbumPolicy,
} = policyOperations('album');
export const {
  get: getPhotoPolicy,
  put: putPhotoPolicy,
  unset: deletePhotoPolicy,
} = policyOperations('photo');

const publicCounts = z.object({ albums: count, photos: count });

/** Compares what the public sees now with what it would see, through the one scope check. */
async function newlyPublic(
  { views }: Context,
  target: TargetName,
  changed: number[],
  scope: Scope | null,
): Promise<z.infer<typeof publicCounts>> {
  const [before, after] = [await views.of({}), await views.supposing(scope)];
  const countNew = (photoIds: number[]): number => photoIds.filter((id) => !before.photo(id)).length;
  if (target === 'photo') return { albums: 0, photos: countNew(changed.filter((id) => after.photo(id))) };
  const open = changed.flatMap((id) => after.album(id) ?? []);
  return {
    albums: open.filter(({ id }) => !before.album(id)).length,
    photos: open.reduce((sum, album) => sum + countNew(after.photoIds(album)), 0),
  };
}

export const setPolicies = operation({
  method: 'POST',
  path: '/policies',
  permission: 'admin',
  summary: 'Set or unset the policy of many albums or photos, all or nothing',
  body: {
    target: z.enum(['album', 'photo']),
    ids,
    policy: z.strictObject(policyFields).nullable().describe('Null leaves them with no policy.'),
    dryRun: z.boolean().default(false).describe('Change nothing, and count what would become public.'),
    ...guard,
  },
  answer: z.object({ count, revision: count, becomesPublic: publicCounts.optional() }),
  async run(context, { target, policy, dryRun, basedOnRevision, ...given }) {
    const changed = [...new Set(given.ids)];
    if (changed.length === 0) throw nothingChosen();
    const unknown = changed.find((id) => !lookUp(context.view, target, id));
    if (unknown)
      throw new GalleryError('not-found', `There is no ${target} ${unknown}, so nothing was changed.`);
    const made = await context.access.SetPolicy({
      actor: context.actor,
      target: TARGETS[target],
      ids: changed,
      policy,
      basedOnRevision,
      dryRun,
    });
    return {
      count: changed.length,
      revision: made.revision,
      ...(dryRun && { becomesPublic: await newlyPublic(context, target, changed, made.publicScope) }),
    };
  },
});
