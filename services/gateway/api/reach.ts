import { z } from 'zod';
import type { Policy, ShareLink, Target } from '../../generated/access.js';
import { inBatches } from '../../platform/batches.js';
import type { Context } from './context.js';
import { count } from './fields.js';
import { MAX_IDS } from './limits.js';

export const TARGETS = { album: 'TARGET_ALBUM', photo: 'TARGET_PHOTO' } as const satisfies Record<
  string,
  Target
>;
export type TargetName = keyof typeof TARGETS;

export const policyAnswer = z.object({
  public: z.boolean(),
  users: z.array(z.string()),
  groups: z.array(z.string()),
  download: z.boolean(),
  inherit: z.boolean(),
});

export const reachAnswer = z
  .object({
    public: z.boolean(),
    users: z.array(z.string()),
    groups: z.array(z.string()),
    shareLinks: count,
  })
  .describe('For admins: whom it reaches, beside those with the permission `view`.');

/** A summary for lists and filters. It decides nothing: scopes and explanations come from access. */
export type Reach = z.infer<typeof reachAnswer>;

export interface Policies {
  byId: ReadonlyMap<number, Policy>;
  revision: number;
}

/** Without `ids`, every one. */
export async function loadPolicies(
  { access }: Context,
  target: TargetName,
  ids?: number[],
): Promise<Policies> {
  const { policies, revision } = await access.ListPolicies({ target: TARGETS[target], ids, all: !ids });
  const byId = new Map<number, Policy>();
  for (const use of policies) if (use.policy) for (const id of use.ids) byId.set(id, use.policy);
  return { byId, revision };
}

export function allowsNobody(policy: Pick<Policy, 'public' | 'users' | 'groups'>): boolean {
  return !policy.public && policy.users.length === 0 && policy.groups.length === 0;
}

/** Takes a photo's own policy. With none, the photo follows its album. */
export function isHidden(own: Pick<Policy, 'public' | 'users' | 'groups'> | null | undefined): boolean {
  return !!own && allowsNobody(own);
}

export function reachesNobody(reach: Reach): boolean {
  return allowsNobody(reach) && reach.shareLinks === 0;
}

function reachOf(policy: Policy | undefined, shareLinks: number): Reach {
  return {
    public: policy?.public ?? false,
    users: policy?.users ?? [],
    groups: policy?.groups ?? [],
    shareLinks,
  };
}

/** The albums' policies and share links, read once for a whole list. */
export class Sharing {
  readonly policies: Policies;
  readonly #links = new Map<number, number>();

  constructor(policies: Policies, links: readonly ShareLink[]) {
    this.policies = policies;
    for (const { albumIds, expiresAt } of links) {
      if (expiresAt !== 0 && expiresAt <= Date.now()) continue;
      for (const id of albumIds) this.#links.set(id, (this.#links.get(id) ?? 0) + 1);
    }
  }

  ofAlbum(id: number): Reach {
    return reachOf(this.policies.byId.get(id), this.#links.get(id) ?? 0);
  }

  ofPhoto(albumId: number, own: Policy | undefined): Reach {
    if (own) return reachOf(own, 0);
    return this.policies.byId.get(albumId)?.inherit === false ? reachOf(undefined, 0) : this.ofAlbum(albumId);
  }
}

export async function loadSharing(context: Context, albumIds?: number[]): Promise<Sharing> {
  const [policies, { links }] = await Promise.all([
    loadPolicies(context, 'album', albumIds),
    context.access.ListShareLinks({}),
  ]);
  return new Sharing(policies, links);
}

/** Of the photos with these policies, those that someone sees who cannot open their album. */
export async function exposedAmong({ view, access }: Context, policies: Policies): Promise<Set<number>> {
  const candidates = [...policies.byId].flatMap(([id, policy]) => {
    const album = allowsNobody(policy) ? undefined : view.photo(id)?.album;
    return album ? [{ id, albumId: album.id }] : [];
  });
  const exposed = new Set<number>();
  for (const batch of inBatches(candidates, MAX_IDS)) {
    const { photoIds } = await access.ListExposedPhotos({
      photoIds: batch.map(({ id }) => id),
      albumIds: batch.map(({ albumId }) => albumId),
    });
    for (const id of photoIds) exposed.add(id);
  }
  return exposed;
}
