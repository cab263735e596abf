// Who sees what. Scopes, explanations and the labels of the admin UI all come from these functions, and
// `inheritance.ts` tells them which policy is the nearest. The numbers are those of docs/access.md.
import type { Ground, SharingLevel } from '../generated/access.js';
import { indexBy } from '../platform/index-by.js';
import type { EffectiveAccess, Inheritance } from './inheritance.js';
import {
  type LocationGrant,
  type Permission,
  PERMISSIONS,
  type Policy,
  type ShareLink,
  type UserGroup,
} from './model.js';

/** All that the rules know of a viewer. A disabled user never becomes one (rule 5). */
export interface Principal {
  userId?: number;
  /** Their own, without those of their groups. */
  permissions: readonly Permission[];
  groups: readonly UserGroup[];
  /** Their share links, by the ids of the albums and of the collections that these name. */
  albumLinks: ReadonlyMap<number, readonly ShareLink[]>;
  collectionLinks: ReadonlyMap<number, readonly ShareLink[]>;
}

/** One reason why a viewer sees something. Reasons add up (rule 8), and with none nothing is seen (rule 1). */
export interface Grant {
  ground: Ground;
  /** Rule 7: without it, renditions only. */
  download: boolean;
  /** Rule 16. */
  location: LocationGrant;
  /** False when everybody has it. */
  personal: boolean;
  viaGroup?: UserGroup;
  /** The collection whose policy or share link gives it. */
  collectionId?: number;
}

export const THE_PUBLIC: Principal = {
  permissions: [],
  groups: [],
  albumLinks: new Map(),
  collectionLinks: new Map(),
};

export function withShareLinks(who: Principal, links: readonly ShareLink[]): Principal {
  return {
    ...who,
    albumLinks: indexBy(links, ({ albumIds }) => albumIds),
    collectionLinks: indexBy(links, ({ collectionIds }) => collectionIds ?? []),
  };
}

/** Rule 5: users and groups hold permissions, and admin comes with the other two. */
export function permissionsOf(who: Principal): Permission[] {
  const held = [who, ...who.groups].flatMap(({ permissions }) => permissions);
  return PERMISSIONS.filter((each) => held.includes(each) || held.includes('PERMISSION_ADMIN'));
}

/** Rule 5: the permission `view` sees everything. */
export function byPermission(who: Principal): Grant[] {
  const views = ({ permissions }: Principal | UserGroup): boolean =>
    permissions.includes('PERMISSION_VIEW') || permissions.includes('PERMISSION_ADMIN');
  const grant = { ground: 'GROUND_PERMISSION', download: true, location: 'shown', personal: true } as const;
  if (views(who)) return [grant];
  const viaGroup = who.groups.find(views);
  return viaGroup ? [{ ...grant, viaGroup }] : [];
}

/** A policy allows a viewer if it names them, names a group of theirs, or is public. */
function byPolicy(who: Principal, policy: Policy | undefined, ground: Ground, collectionId = 0): Grant[] {
  if (!policy) return [];
  const grant = { ground, download: policy.download, location: policy.location ?? 'files', collectionId };
  if (who.userId && policy.userIds.includes(who.userId)) return [{ personal: true, ...grant }];
  const viaGroup = who.groups.find(({ id }) => policy.groupIds.includes(id));
  if (viaGroup) return [{ personal: true, viaGroup, ...grant }];
  return policy.public ? [{ personal: false, ...grant }] : [];
}

/** Rule 8: a share link counts as being named in the policy, with a download and a location of its own. */
function byShareLinks(links: readonly ShareLink[] = [], collectionId = 0): Grant[] {
  return links.map(({ download, location = 'files' }) => ({
    ground: 'GROUND_SHARE_LINK',
    download,
    location,
    personal: true,
    collectionId,
  }));
}

/** Rules 1, 2, 13 and 14. With no album, these are the grants on a collection, which tell its name (rule 15). */
export function nodeGrants(who: Principal, access: EffectiveAccess, albumId = 0): Grant[] {
  const { policy, sourceId, collectionIds } = access;
  return [
    ...byPermission(who),
    ...byPolicy(who, policy, sourceId ? 'GROUND_COLLECTION_POLICY' : 'GROUND_ALBUM_POLICY', sourceId),
    ...byShareLinks(who.albumLinks.get(albumId)),
    ...collectionIds.flatMap((id) => byShareLinks(who.collectionLinks.get(id), id)),
  ];
}

/** Rule 3: a photo with a policy of its own follows that alone, so a share link adds nothing (rule 8). */
export function ownPolicyGrants(who: Principal, policy: Policy): Grant[] {
  return [...byPermission(who), ...byPolicy(who, policy, 'GROUND_PHOTO_POLICY')];
}

/** Rule 3: any other photo follows its album, unless the policy that the album follows lacks inherit. */
export function inheritedGrants(who: Principal, access: EffectiveAccess, albumId = 0): Grant[] {
  return access.policy?.inherit === false ? byPermission(who) : nodeGrants(who, access, albumId);
}

/** Rule 11: only admins see a photo that waits for review. */
export function waitingGrants(who: Principal): Grant[] {
  return permissionsOf(who).includes('PERMISSION_ADMIN') ? byPermission(who) : [];
}

/** Rules 3, 11 and 12, for one photo. `scopeOf` gives the same answers for all photos at once. */
export function photoGrants(who: Principal, albumId: number, photoId: number, tree: Inheritance): Grant[] {
  const { policies, reviews } = tree.decisions;
  if (reviews.TARGET_PHOTO.has(photoId)) return waitingGrants(who);
  const own = policies.TARGET_PHOTO.get(photoId);
  const inherited = inheritedGrants(who, tree.ofAlbum(albumId), albumId);
  if (!own) return inherited;
  const grants = ownPolicyGrants(who, own);
  if (!own.withinAlbum) return grants;
  // Rule 12: a copy is no more visible than its source, and no more than its album's other photos.
  if (inherited.length === 0) return [];
  const most = locationOf(inherited);
  return grants.map((grant) => ({
    ...grant,
    download: grant.download && allowsDownload(inherited),
    location: LOCATIONS.find((each) => each === grant.location || each === most) ?? 'hidden',
    personal: grant.personal || inherited.every(({ personal }) => personal),
  }));
}

export function allowsDownload(grants: readonly Grant[]): boolean {
  return grants.some(({ download }) => download);
}

/** From the narrowest to the widest. */
const LOCATIONS: readonly LocationGrant[] = ['hidden', 'files', 'shown'];

/**
 * Rule 16: the widest counts. `files` is about downloads alone, so on a grant without downloads it
 * does not undo another grant's `hidden`.
 */
export function locationOf(grants: readonly Grant[]): LocationGrant {
  if (grants.some(({ location }) => location === 'shown')) return 'shown';
  return grants.some(({ location, download }) => download && location === 'files') ? 'files' : 'hidden';
}

/** Whether `wider` gives anything that `grants` does not. */
export function givesMore(wider: readonly Grant[], grants: readonly Grant[]): boolean {
  if (wider.length === 0 || grants.length === 0) return wider.length > 0;
  return (
    (allowsDownload(wider) && !allowsDownload(grants)) ||
    LOCATIONS.indexOf(locationOf(wider)) > LOCATIONS.indexOf(locationOf(grants))
  );
}

/** Rule 4: this viewer sees the photo, and cannot open its album. */
export function isExposedTo(who: Principal, albumId: number, photoId: number, tree: Inheritance): boolean {
  return (
    photoGrants(who, albumId, photoId, tree).length > 0 &&
    nodeGrants(who, tree.ofAlbum(albumId), albumId).length === 0
  );
}

/** Rule 4: only a photo's own policy can allow someone whom its album does not. */
export function mayExpose(own: Policy): boolean {
  return !own.withinAlbum && !allowsNobody(own);
}

export function allowsNobody(policy: Policy): boolean {
  return !policy.public && policy.userIds.length + policy.groupIds.length === 0;
}

/** Whether a photo's own policy withholds the photo, its original or the position in that from anyone. */
export function restricts(policy: Policy): boolean {
  return !policy.public || !policy.download || policy.location === 'hidden';
}

/** Whether a photo that arrives in an album would be seen by someone without the permission `view`. */
export function sharesPhotos(policy: Policy | undefined, hasShareLink: boolean): boolean {
  if (!policy) return hasShareLink;
  return policy.inherit && (hasShareLink || !allowsNobody(policy));
}

/** Whether the viewer has it by name, by a group or by a share link, and not as the public or by a permission. */
export function isSharedBy(grants: readonly Grant[]): boolean {
  return grants.some(({ personal, ground }) => personal && ground !== 'GROUND_PERMISSION');
}

export function sharingLevel(ofThePublic: readonly Grant[], isShared: boolean): SharingLevel {
  if (ofThePublic.length > 0) return 'SHARING_LEVEL_PUBLIC';
  return isShared ? 'SHARING_LEVEL_SHARED' : 'SHARING_LEVEL_NOBODY';
}

/** Rule 12: a viewer needs a grant on the photo and one on its album, and may have each by another way. */
export function needsTwoGrants(own: Policy | undefined): boolean {
  return own?.withinAlbum === true;
}

/** Rules 8 and 12: the album's links that can give someone whom a photo's policy names their second grant. */
export function linksForSecondGrant(
  own: Policy | undefined,
  links: readonly ShareLink[],
): readonly ShareLink[] {
  return needsTwoGrants(own) && !own?.public ? links : [];
}
