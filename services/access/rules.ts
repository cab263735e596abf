// Who sees what. Scopes, explanations and the labels of the admin UI all come from this file, and no
// other file holds a rule. The numbers are those of docs/access.md.
import type { Ground, Scope, SharingLevel } from '../generated/access.js';
import {
  type UserGroup,
  type Permission,
  PERMISSIONS,
  type Policy,
  type ShareLink,
  type Target,
} from './model.js';

/** All that the rules know of a viewer. A disabled user never becomes one (rule 5). */
export interface Principal {
  userId?: number;
  /** Their own, without those of their groups. */
  permissions: readonly Permission[];
  groups: readonly UserGroup[];
  /** The albums of their share links, and whether one of the links allows downloads. */
  sharedAlbums: ReadonlyMap<number, boolean>;
}

/** One reason why a viewer sees something. Reasons add up (rule 8), and with none nothing is seen (rule 1). */
export interface Grant {
  ground: Ground;
  /** Rule 7: without it, renditions only. */
  download: boolean;
  /** False when everybody has it. */
  personal: boolean;
  viaGroup?: UserGroup;
}

/** All that the rules know of albums and photos. */
export interface PoliciesAndReviews {
  policies: Record<Target, ReadonlyMap<number, Policy>>;
  /** By the id of each photo that waits for review. */
  reviews: ReadonlyMap<number, unknown>;
}

export const THE_PUBLIC: Principal = { permissions: [], groups: [], sharedAlbums: new Map() };

export function withShareLinks(who: Principal, links: readonly ShareLink[]): Principal {
  const sharedAlbums = new Map<number, boolean>();
  for (const { albumIds, download } of links) {
    for (const id of albumIds) sharedAlbums.set(id, download || sharedAlbums.get(id) === true);
  }
  return { ...who, sharedAlbums };
}

/** Rule 5: users and groups hold permissions, and admin comes with the other two. */
export function permissionsOf(who: Principal): Permission[] {
  const held = [who, ...who.groups].flatMap(({ permissions }) => permissions);
  return PERMISSIONS.filter((each) => held.includes(each) || held.includes('PERMISSION_ADMIN'));
}

/** Rule 5: view sees everything. */
function byPermission(who: Principal): Grant[] {
  const views = ({ permissions }: Principal | UserGroup): boolean =>
    permissions.includes('PERMISSION_VIEW') || permissions.includes('PERMISSION_ADMIN');
  const grant = { ground: 'GROUND_PERMISSION', download: true, personal: true } as const;
  if (views(who)) return [grant];
  const viaGroup = who.groups.find(views);
  return viaGroup ? [{ ...grant, viaGroup }] : [];
}

/** A policy allows a viewer if it names them, names a group of theirs, or is public. */
function byPolicy(who: Principal, policy: Policy | undefined, ground: Ground): Grant[] {
  if (!policy) return [];
  const { download } = policy;
  if (who.userId && policy.userIds.includes(who.userId)) return [{ ground, download, personal: true }];
  const viaGroup = who.groups.find(({ id }) => policy.groupIds.includes(id));
  if (viaGroup) return [{ ground, download, personal: true, viaGroup }];
  return policy.public ? [{ ground, download, personal: false }] : [];
}

/** Rule 8: a share link counts as being named in the album's policy, with a download of its own. */
function byShareLink(who: Principal, albumId: number): Grant[] {
  const download = who.sharedAlbums.get(albumId);
  return download === undefined ? [] : [{ ground: 'GROUND_SHARE_LINK', download, personal: true }];
}

/** Rules 1 and 2. */
export function albumGrants(who: Principal, albumId: number, policy: Policy | undefined): Grant[] {
  return [
    ...byPermission(who),
    ...byPolicy(who, policy, 'GROUND_ALBUM_POLICY'),
    ...byShareLink(who, albumId),
  ];
}

/** Rule 3: a photo with a policy of its own follows that alone, so a share link adds nothing (rule 8). */
export function ownPolicyGrants(who: Principal, policy: Policy): Grant[] {
  return [...byPermission(who), ...byPolicy(who, policy, 'GROUND_PHOTO_POLICY')];
}

/** Rule 3: any other photo follows its album, unless the album's policy lacks inherit. */
export function inheritedGrants(who: Principal, albumId: number, policy: Policy | undefined): Grant[] {
  return policy?.inherit === false ? byPermission(who) : albumGrants(who, albumId, policy);
}

/** Rule 11: only admins see a photo that waits for review. */
function waitingGrants(who: Principal): Grant[] {
  return permissionsOf(who).includes('PERMISSION_ADMIN') ? byPermission(who) : [];
}

/** Rules 3, 11 and 12, for one photo. `scopeOf` gives the same answers for all photos at once. */
export function photoGrants(
  who: Principal,
  albumId: number,
  photoId: number,
  { policies, reviews }: PoliciesAndReviews,
): Grant[] {
  if (reviews.has(photoId)) return waitingGrants(who);
  const own = policies.TARGET_PHOTO.get(photoId);
  const inherited = inheritedGrants(who, albumId, policies.TARGET_ALBUM.get(albumId));
  if (!own) return inherited;
  const grants = ownPolicyGrants(who, own);
  if (!own.withinAlbum) return grants;
  // Rule 12: a copy is no more visible than its source, and no more than its album's other photos.
  if (inherited.length === 0) return [];
  return grants.map((grant) => ({
    ...grant,
    download: grant.download && allowsDownload(inherited),
    personal: grant.personal || inherited.every(({ personal }) => personal),
  }));
}

/** Rule 4: this viewer sees the photo, and cannot open its album. */
export function isExposedTo(
  who: Principal,
  albumId: number,
  photoId: number,
  decisions: PoliciesAndReviews,
): boolean {
  return (
    photoGrants(who, albumId, photoId, decisions).length > 0 &&
    albumGrants(who, albumId, decisions.policies.TARGET_ALBUM.get(albumId)).length === 0
  );
}

/** Rule 4: only a photo's own policy can allow someone whom its album does not. */
export function mayExpose(own: Policy): boolean {
  return !own.withinAlbum && !allowsNobody(own);
}

export function allowsNobody(policy: Policy): boolean {
  return !policy.public && policy.userIds.length + policy.groupIds.length === 0;
}

/** Whether a photo's own policy withholds the photo, or its original, from anyone. */
export function restricts(policy: Policy): boolean {
  return !policy.public || !policy.download;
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

export function allowsDownload(grants: readonly Grant[]): boolean {
  return grants.some(({ download }) => download);
}

/**
 * The rules, worked out for every album and photo. The gateway treats what is outside a scope as not
 * existing (rules 4 and 9), and a scope holds ids alone: no path and no name (rule 10).
 */
export function scopeOf(who: Principal, { policies, reviews }: PoliciesAndReviews): Scope {
  const scope: Scope = {
    everything: byPermission(who).length > 0,
    albumIds: [],
    personalAlbumIds: [],
    inheritedAlbumIds: [],
    downloadableAlbumIds: [],
    ownPolicyPhotoIds: waitingGrants(who).length > 0 ? [] : [...reviews.keys()],
    visiblePhotoIds: [],
    downloadablePhotoIds: [],
    withinAlbumPhotoIds: [],
  };
  if (scope.everything) return scope;

  for (const id of new Set([...policies.TARGET_ALBUM.keys(), ...who.sharedAlbums.keys()])) {
    const policy = policies.TARGET_ALBUM.get(id);
    const onAlbum = albumGrants(who, id, policy);
    const onPhotos = inheritedGrants(who, id, policy);
    if (onAlbum.length > 0) scope.albumIds.push(id);
    // Rule 6: lists leave out the albums that are only public, until the viewer asks for them.
    if (onAlbum.some(({ personal }) => personal)) scope.personalAlbumIds.push(id);
    if (onPhotos.length > 0) scope.inheritedAlbumIds.push(id);
    if (allowsDownload(onPhotos)) scope.downloadableAlbumIds.push(id);
  }

  // Many photos share few policies.
  const known = new Map<Policy, Grant[]>();
  for (const [id, policy] of policies.TARGET_PHOTO) {
    if (reviews.has(id)) continue;
    const grants = known.get(policy) ?? ownPolicyGrants(who, policy);
    known.set(policy, grants);
    scope.ownPolicyPhotoIds.push(id);
    if (grants.length > 0) scope[policy.withinAlbum ? 'withinAlbumPhotoIds' : 'visiblePhotoIds'].push(id);
    if (allowsDownload(grants)) scope.downloadablePhotoIds.push(id);
  }
  return scope;
}
