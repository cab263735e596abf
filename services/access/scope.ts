// Applies the rules to every collection, album and photo at once, for one viewer.
// The numbers are those of the rules in docs/access.md.
import type { Scope } from '../generated/access.js';
import { type EffectiveAccess, Inheritance, type PoliciesAndReviews } from './inheritance.js';
import type { Policy } from './model.js';
import {
  allowsDownload,
  byPermission,
  type Grant,
  inheritedGrants,
  locationOf,
  nodeGrants,
  ownPolicyGrants,
  type Principal,
  waitingGrants,
} from './rules.js';

type List = Exclude<keyof Scope, 'everything'>;

/** The scope's lists that these grants put an id in, for downloads and for location. */
function extrasOf(grants: readonly Grant[], kind: 'Album' | 'Photo'): List[] {
  const location = locationOf(grants);
  const lists: List[] = location === 'shown' ? [`located${kind}Ids`] : [];
  if (allowsDownload(grants))
    lists.push(location === 'hidden' ? `cleaned${kind}Ids` : `downloadable${kind}Ids`);
  return lists;
}

function listsOfAlbum(who: Principal, access: EffectiveAccess, id: number): List[] {
  const onAlbum = nodeGrants(who, access, id);
  const onPhotos = inheritedGrants(who, access, id);
  const lists = extrasOf(onPhotos, 'Album');
  if (onAlbum.length > 0) lists.push('albumIds');
  // Rule 6: lists leave out the albums that are only public, until the viewer asks for them.
  if (onAlbum.some(({ personal }) => personal)) lists.push('personalAlbumIds');
  if (onPhotos.length > 0) lists.push('inheritedAlbumIds');
  return lists;
}

function listsOfPhoto(who: Principal, policy: Policy): List[] {
  const grants = ownPolicyGrants(who, policy);
  if (grants.length === 0) return [];
  return [policy.withinAlbum ? 'withinAlbumPhotoIds' : 'visiblePhotoIds', ...extrasOf(grants, 'Photo')];
}

/**
 * The gateway treats what is outside a scope as not existing (rules 4 and 9), and a scope holds ids alone:
 * no path and no name (rule 10).
 */
export function scopeOf(who: Principal, decisions: PoliciesAndReviews): Scope {
  const { policies, reviews, places } = decisions;
  const scope: Scope = {
    everything: byPermission(who).length > 0,
    collectionIds: [],
    albumIds: [],
    personalAlbumIds: [],
    inheritedAlbumIds: [],
    downloadableAlbumIds: [],
    cleanedAlbumIds: [],
    locatedAlbumIds: [],
    ownPolicyPhotoIds: waitingGrants(who).length > 0 ? [] : [...reviews.TARGET_PHOTO.keys()],
    visiblePhotoIds: [],
    downloadablePhotoIds: [],
    cleanedPhotoIds: [],
    locatedPhotoIds: [],
    withinAlbumPhotoIds: [],
  };
  if (scope.everything) return scope;

  const tree = new Inheritance(decisions);
  for (const id of new Set([...policies.TARGET_COLLECTION.keys(), ...places.TARGET_COLLECTION.keys()])) {
    if (nodeGrants(who, tree.ofCollection(id)).length > 0) scope.collectionIds.push(id);
  }

  // Many albums and photos share few policies.
  const known = new Map<EffectiveAccess | Policy, List[]>();
  const albumIds = [...policies.TARGET_ALBUM.keys(), ...who.albumLinks.keys(), ...places.TARGET_ALBUM.keys()];
  for (const id of new Set(albumIds)) {
    const access = tree.ofAlbum(id);
    if (!known.has(access)) known.set(access, listsOfAlbum(who, access, 0));
    const lists = who.albumLinks.has(id) ? listsOfAlbum(who, access, id) : known.get(access);
    for (const list of lists ?? []) scope[list].push(id);
  }
  for (const [id, policy] of policies.TARGET_PHOTO) {
    if (reviews.TARGET_PHOTO.has(id)) continue;
    if (!known.has(policy)) known.set(policy, listsOfPhoto(who, policy));
    scope.ownPolicyPhotoIds.push(id);
    for (const list of known.get(policy) ?? []) scope[list].push(id);
  }
  return scope;
}
