// Fetches policies and sharing summaries from access, and gives them the API's shapes. It decides nothing.
import { z } from 'zod';
import type { Policy, SharingLevel, SharingSummary, Target } from '../../generated/access.js';
import { inBatches } from '../../platform/batches.js';
import { type Context, found, oncePerRequest } from './context.js';
import { count, id, location, locationName } from './fields.js';
import { MAX_IDS } from './limits.js';

export const TARGETS = {
  collection: 'TARGET_COLLECTION',
  album: 'TARGET_ALBUM',
  photo: 'TARGET_PHOTO',
} as const satisfies Record<string, Target>;
export type TargetName = keyof typeof TARGETS;
/** Albums and collections are both folders. */
export type FolderTarget = Exclude<TargetName, 'photo'>;

export const targetName = z.enum(['collection', 'album', 'photo']);

const LEVELS = {
  SHARING_LEVEL_UNSPECIFIED: 'nobody',
  SHARING_LEVEL_NOBODY: 'nobody',
  SHARING_LEVEL_SHARED: 'shared',
  SHARING_LEVEL_PUBLIC: 'public',
} as const;

const people = { public: z.boolean(), users: z.array(z.string()), groups: z.array(z.string()) };

export const policyAnswer = z.object({
  ...people,
  download: z.boolean(),
  inherit: z.boolean(),
  review: z.boolean(),
  location,
  withinAlbum: z
    .boolean()
    .optional()
    .describe("Photos only: it allows only those who also see the album's photos."),
});

export const accessAnswer = z
  .object({ level: z.enum(['public', 'shared', 'nobody']), ...people, shareLinks: count })
  .describe('For admins: who sees it, beside those with the permission `view`.');

export const folderSharing = z.object({
  policy: policyAnswer.nullable().describe('For admins: its own.'),
  access: accessAnswer,
  effectivePolicy: policyAnswer.nullable().describe('For admins: its own, or else the nearest above it.'),
  sourceCollectionId: id
    .nullable()
    .describe('For admins: the collection that has that policy, or that waits.'),
  waiting: z.boolean().describe('For admins: it waits for review, or follows a collection that does.'),
});

export type FolderSharing = z.infer<typeof folderSharing>;
export type PolicyAnswer = z.infer<typeof policyAnswer>;
export type AccessAnswer = z.infer<typeof accessAnswer>;

export function levelName(level: SharingLevel): AccessAnswer['level'] {
  return LEVELS[level];
}

export function describePolicy(target: TargetName, policy: Policy | null): PolicyAnswer | null {
  if (!policy) return null;
  const { users, groups, download, inherit, review, withinAlbum } = policy;
  const common = {
    public: policy.public,
    users,
    groups,
    download,
    inherit,
    review,
    location: locationName(policy.location),
  };
  return target === 'photo' ? { ...common, withinAlbum } : common;
}

export function describeAccess({ level, users, groups, shareLinks }: SharingSummary): AccessAnswer {
  return { level: LEVELS[level], public: LEVELS[level] === 'public', users, groups, shareLinks };
}

/** What admins are told of every album and photo, present or missing. */
export function describeSharing(
  target: TargetName,
  summary: SharingSummary,
): { policy: PolicyAnswer | null; access: AccessAnswer } {
  return { policy: describePolicy(target, summary.policy), access: describeAccess(summary) };
}

/** What they are told of every album and collection. */
export function describeFolderSharing(summary: SharingSummary): FolderSharing {
  return {
    ...describeSharing('album', summary),
    effectivePolicy: describePolicy('album', summary.effectivePolicy),
    sourceCollectionId: summary.sourceCollectionId || null,
    waiting: summary.waiting,
  };
}

export interface Policies {
  /** Equal policies are one object. */
  byId: ReadonlyMap<number, PolicyAnswer>;
  revision: number;
}

export async function loadPolicies(
  { access }: Context,
  target: TargetName,
  ids: number[],
): Promise<Policies> {
  const { policies, revision } = await access.ListPolicies({ target: TARGETS[target], ids });
  const byId = new Map<number, PolicyAnswer>();
  for (const use of policies) {
    const policy = describePolicy(target, use.policy);
    if (policy) for (const id of use.ids) byId.set(id, policy);
  }
  return { byId, revision };
}

export interface PhotoInAlbum {
  id: number;
  albumId: number;
}

/** Those of these photos that are not missing, each with its album. */
export function presentPhotos({ view }: Context, photoIds: readonly number[]): PhotoInAlbum[] {
  return photoIds.flatMap((id) => {
    const album = view.photo(id)?.album;
    return album ? [{ id, albumId: album.id }] : [];
  });
}

/** Takes one of the ids that were asked about. */
type SummaryOf = (id: number) => SharingSummary;

function lookUpIn(summaries: readonly SharingSummary[]): SummaryOf {
  const byId = new Map<number, SharingSummary>();
  for (const summary of summaries) for (const id of summary.ids) byId.set(id, summary);
  return (id) => found(byId.get(id));
}

interface SummaryOptions {
  asIfAccepted?: boolean;
}

export async function summariseFolders(
  { access }: Context,
  target: FolderTarget,
  folders: readonly { id: number }[],
  options: SummaryOptions = {},
): Promise<SummaryOf> {
  const answers = [];
  for (const batch of inBatches(folders, MAX_IDS))
    answers.push(await access.DescribeSharing({ [`${target}Ids`]: batch.map(({ id }) => id), ...options }));
  return lookUpIn(answers.flatMap(({ summaries }) => summaries));
}

function idLists(photos: readonly PhotoInAlbum[]): { photoIds: number[]; albumIds: number[] } {
  return { photoIds: photos.map(({ id }) => id), albumIds: photos.map(({ albumId }) => albumId) };
}

export async function summarisePhotos(
  { access }: Context,
  photos: readonly PhotoInAlbum[],
  options: SummaryOptions = {},
): Promise<SummaryOf> {
  const answers = [];
  for (const batch of inBatches(photos, MAX_IDS))
    answers.push(await access.DescribeSharing({ ...idLists(batch), ...options }));
  return lookUpIn(answers.flatMap(({ summaries }) => summaries));
}

/** The level of each album that has a policy or a share link. */
export const albumLevels = oncePerRequest(async ({ access }) => {
  const { publicIds, sharedIds, nobodyIds } = await access.ListAlbumsByLevel({});
  const levels = new Map<number, AccessAnswer['level']>();
  for (const id of publicIds) levels.set(id, 'public');
  for (const id of sharedIds) levels.set(id, 'shared');
  for (const id of nobodyIds) levels.set(id, 'nobody');
  return levels;
});

/** The photos that someone sees who cannot open their album. */
export async function exposedPhotoIds(context: Context): Promise<number[]> {
  const { access } = context;
  const { photoIds } = await access.ListPhotoExceptions({ kind: 'PHOTO_EXCEPTION_MAY_BE_EXPOSED' });
  const answers = [];
  for (const batch of inBatches(presentPhotos(context, photoIds), MAX_IDS))
    answers.push(await access.ListExposedPhotos(idLists(batch)));
  return answers.flatMap((answer) => answer.photoIds);
}
