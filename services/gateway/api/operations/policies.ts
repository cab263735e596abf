import { z } from 'zod';
import type { PolicyInit, Scope } from '../../../generated/access.js';
import { gatewayError } from '../../error-codes.js';
import { notFound } from '../../http/failures.js';
import { ScopeSets } from '../../../media/scope-sets.js';
import { pathTo } from '../../view/visible-tree.js';
import type { Context } from '../context.js';
import { count, idInPath, ids, location, LOCATION_VALUES, names, revision } from '../fields.js';
import { firstUnknown, missingAlbums, photoRecords } from '../missing.js';
import { type Operation, operation } from '../operation.js';
import {
  albumLevels,
  levelName,
  loadPolicies,
  policyAnswer,
  presentPhotos,
  summarisePhotos,
  type TargetName,
  targetName,
  TARGETS,
} from '../sharing.js';
import { nothingChosen } from '../validate.js';

const policyFields = {
  public: z.boolean().default(false),
  users: names.default([]),
  groups: names.default([]),
  download: z.boolean().default(true),
  inherit: z
    .boolean()
    .default(true)
    .describe('Albums and collections only: photos with no policy of their own follow it.'),
  review: z
    .boolean()
    .default(false)
    .describe("What arrives in an album or a collection, or a photo's new content, waits for review."),
  location: location.default('files'),
  withinAlbum: z
    .boolean()
    .default(false)
    .describe("Photos only: allow only those who also see the album's photos."),
};

function policyMessage(policy: z.output<z.ZodObject<typeof policyFields>>): PolicyInit {
  return { ...policy, location: LOCATION_VALUES[policy.location] };
}

const guard = {
  basedOnRevision: revision.optional().describe('Answer 409 if the policy has changed since this revision.'),
};

/** Throws for an unknown id. A collection, album or photo whose files are missing counts as known. */
async function requireKnown(context: Context, target: TargetName, id: number): Promise<void> {
  if ((await firstUnknown(context, target, [id])) !== undefined) throw notFound();
}

function policyOperations(target: TargetName): Record<'get' | 'put' | 'unset', Operation> {
  const route = { path: `/${target}s/{id}/policy`, permission: 'admin', params: idInPath } as const;
  const change = async (context: Context, id: number): Promise<object> => {
    await requireKnown(context, target, id);
    return { actor: context.actor, target: TARGETS[target], ids: [id] };
  };
  return {
    get: operation({
      ...route,
      method: 'GET',
      summary: `The ${target}'s own policy, and the revision to base a change on`,
      answer: z.object({ policy: policyAnswer.nullable(), revision: count }),
      async run(context, { id }) {
        await requireKnown(context, target, id);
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
        const made = await context.access.SetPolicy({
          ...(await change(context, id)),
          policy: policyMessage(policy),
          basedOnRevision,
        });
        return { revision: made.revision };
      },
    }),
    unset: operation({
      ...route,
      method: 'DELETE',
      summary: `Leave the ${target} with no policy of its own`,
      query: guard,
      async run(context, { id, basedOnRevision }) {
        await context.access.SetPolicy({ ...(await change(context, id)), basedOnRevision });
      },
    }),
  };
}

export const {
  get: getCollectionPolicy,
  put: putCollectionPolicy,
  unset: deleteCollectionPolicy,
} = policyOperations('collection');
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

function setHidden(show: boolean): (context: Context, params: { id: number }) => Promise<void> {
  return async (context, { id }) => {
    await requireKnown(context, 'photo', id);
    await context.access.SetPhotoHidden({ actor: context.actor, photoId: id, show });
  };
}

const hiddenRoute = { path: '/photos/{id}/hidden', permission: 'admin', params: idInPath } as const;

export const hidePhoto = operation({
  ...hiddenRoute,
  method: 'PUT',
  summary: 'Hide a photo, by giving it the empty policy. It no longer waits for review',
  run: setHidden(false),
});

export const unhidePhoto = operation({
  ...hiddenRoute,
  method: 'DELETE',
  summary:
    'Give a hidden photo back the policy that it had, or none. It no longer waits for review. 409 when that cannot be restored',
  run: setHidden(true),
});

const publicCounts = z.object({ albums: count, photos: count });

/** Counts what the public does not see now, and would see with this scope. What is missing counts too. */
async function newlyPublic(
  context: Context,
  target: TargetName,
  changed: number[],
  scope: Scope | null,
): Promise<z.infer<typeof publicCounts>> {
  const { view, views } = context;
  const [before, after] = [await views.of({}), new ScopeSets(scope)];
  const isNew = (albumId: number, id: number): boolean => after.sees(albumId, id) && !before.photo(id);
  if (target === 'photo') {
    const present = presentPhotos(context, changed).filter(({ id, albumId }) => isNew(albumId, id));
    const absent = await photoRecords(
      context,
      changed.filter((id) => !view.photo(id)),
    );
    const summaryOf = await summarisePhotos(context, absent);
    const missing = absent.filter(
      ({ id, albumId }) => after.sees(albumId, id) && levelName(summaryOf(id).level) !== 'public',
    );
    return { albums: 0, photos: present.length + missing.length };
  }
  const levels = await albumLevels(context);
  const reached =
    target === 'album' ? changed : [...view.albums(), ...(await missingAlbums(context))].map(({ id }) => id);
  const open = reached.filter((id) => after.opens(id));
  return {
    albums: open.filter((id) => levels.get(id) !== 'public').length,
    photos: open
      .flatMap((id) => view.album(id) ?? [])
      .reduce((sum, album) => sum + view.photoIds(album).filter((id) => isNew(album.id, id)).length, 0),
  };
}

const following = z.strictObject({ albums: ids.default([]), collections: ids.default([]) });

function requireBelow(
  { view }: Context,
  collectionIds: number[],
  followers: z.output<typeof following>,
): void {
  const changed = new Set(collectionIds);
  const parents = [
    ...followers.albums.map((id) => view.tree.collectionOf({ id })),
    ...followers.collections.map((id) => view.collection(id)?.parent),
  ];
  if (!parents.every((parent) => pathTo(parent).some(({ id }) => changed.has(id))))
    throw gatewayError('follower-not-below');
}

export const setPolicies = operation({
  method: 'POST',
  path: '/policies',
  permission: 'admin',
  summary: 'Set or unset the policy of many collections, albums or photos, all or nothing',
  body: {
    target: targetName,
    ids,
    policy: z.strictObject(policyFields).nullable().describe('Null leaves them with no policy.'),
    following: following
      .prefault({})
      .describe('With collections: what is in them and loses its own policy in the same change.'),
    dryRun: z.boolean().default(false).describe('Change nothing, and count what would become public.'),
    ...guard,
  },
  answer: z.object({ count, revision: count, becomesPublic: publicCounts.optional() }),
  async run(context, { target, policy, dryRun, basedOnRevision, ...given }) {
    const changed = [...new Set(given.ids)];
    if (changed.length === 0) throw nothingChosen();
    const unknown = await firstUnknown(context, target, changed);
    if (unknown) throw gatewayError(`policy-${target}-unknown`, { id: unknown });
    requireBelow(context, target === 'collection' ? changed : [], given.following);
    const made = await context.access.SetPolicy({
      actor: context.actor,
      target: TARGETS[target],
      ids: changed,
      policy: policy && policyMessage(policy),
      followingAlbumIds: given.following.albums,
      followingCollectionIds: given.following.collections,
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
