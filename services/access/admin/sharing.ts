// Tells an admin who sees what. Each answer comes from asking rules.ts about one viewer after another.
import type * as Proto from '../../generated/access.js';
import { type EffectiveAccess, Inheritance, type PoliciesAndReviews } from '../inheritance.js';
import type { State } from '../journal/state.js';
import type { Policy, Target } from '../model.js';
import { byName } from '../names.js';
import { allLiveShareLinks, enabledUsers, groupPrincipal, userPrincipal } from '../principals.js';
import {
  locationOf,
  nodeGrants,
  allowsDownload,
  type Grant,
  inheritedGrants,
  isExposedTo,
  isSharedBy,
  linksForSecondGrant,
  mayExpose,
  needsTwoGrants,
  photoGrants,
  type Principal,
  sharingLevel,
  THE_PUBLIC,
  withShareLinks,
} from '../rules.js';
import type { AccessSettings } from '../settings.js';
import { refuseWhileRestoring } from '../transfer/guard.js';
import { Audiences } from '../tree/audiences.js';
import { isHidden } from './hiding.js';
import { LOCATION_VALUES, policyMessage, presentNames } from './messages.js';

type Candidate = Pick<Proto.AudienceInit, 'subject' | 'label'> & { who: Principal };
type Seen = Required<Pick<Proto.SharingSummaryInit, 'level' | 'users' | 'groups' | 'shareLinks'>>;

/** A photo in its album, an album, or a collection. The other ids are 0. */
export interface SharingItem {
  albumId: number;
  photoId: number;
  collectionId: number;
}

export function targetOf({ albumId, photoId, collectionId }: SharingItem): [Target, number] {
  if (collectionId) return ['TARGET_COLLECTION', collectionId];
  return photoId ? ['TARGET_PHOTO', photoId] : ['TARGET_ALBUM', albumId];
}

/** Answers for one request, from one state. */
export class Sharing {
  readonly #state: State;
  readonly #settings: AccessSettings;
  readonly #tree: Inheritance;
  readonly #audiences: Audiences;
  #everyone: Candidate[] | undefined;

  constructor(state: State, settings: AccessSettings, decisions: PoliciesAndReviews = state) {
    refuseWhileRestoring(state);
    this.#state = state;
    this.#settings = settings;
    this.#tree = new Inheritance(decisions);
    this.#audiences = new Audiences(state);
  }

  decidedAlbumIds(): number[] {
    const { policies, places, links } = this.#state;
    const linked = links.all().flatMap((link) => (link.kind === 'share' ? link.albumIds : []));
    return [...new Set([...policies.TARGET_ALBUM.keys(), ...places.TARGET_ALBUM.keys(), ...linked])].filter(
      (id) => this.#tree.ofAlbum(id).policy || this.#audiences.links(this.#tree.ofAlbum(id), id).length > 0,
    );
  }

  /** Groups the items that have the same policies, links and review, so that each group is worked out once. */
  alike(items: readonly SharingItem[]): { sample: SharingItem; ids: number[] }[] {
    const { policies, reviews } = this.#state;
    const numbers = new Map<Policy | undefined, number>();
    const numberOf = (policy: Policy | undefined): number | undefined =>
      numbers.get(policy) ?? numbers.set(policy, numbers.size).get(policy);
    const groups = new Map<string, { sample: SharingItem; ids: number[] }>();
    for (const item of items) {
      const [target, id] = targetOf(item);
      const access = this.#accessOf(item);
      const key = [
        numberOf(access.policy),
        access.sourceId,
        access.waits,
        numberOf(policies[target].get(id)),
        reviews[target].has(id),
        this.#audiences.links(access, item.albumId).map((link) => link.id),
      ].join(' ');
      const group = groups.get(key) ?? { sample: item, ids: [] };
      groups.set(key, group);
      group.ids.push(id);
    }
    return [...groups.values()];
  }

  audiences(item: SharingItem): Proto.AudienceInit[] {
    return this.#candidates().flatMap(({ who, ...named }): Proto.AudienceInit[] => {
      const grants = this.#grants(who, item);
      const reason = grants.find(({ personal }) => personal || who === THE_PUBLIC);
      if (!reason) return [];
      const { ground, collectionId } = reason;
      const viaGroup = named.subject?.user && reason.viaGroup?.name;
      const location = LOCATION_VALUES[locationOf(grants)];
      return [{ ...named, ground, collectionId, viaGroup, download: allowsDownload(grants), location }];
    });
  }

  isExposed({ albumId, photoId }: SharingItem): boolean {
    const own = this.#state.policies.TARGET_PHOTO.get(photoId);
    if (!own || !mayExpose(own)) return false;
    return this.#candidates().some(({ who }) => isExposedTo(who, albumId, photoId, this.#tree));
  }

  summary(item: SharingItem): Proto.SharingSummaryInit {
    const state = this.#state;
    const [target, id] = targetOf(item);
    const own = state.policies[target].get(id);
    const access = this.#accessOf(item);
    const messageOf = (policy: Policy | undefined): Proto.PolicyInit | undefined =>
      policy && policyMessage(policy, presentNames(state));
    const summary = {
      ...this.seenBy(item),
      policy: messageOf(own),
      effectivePolicy: messageOf(own ?? access.policy),
      sourceCollectionId: own && item.photoId ? 0 : access.sourceId,
      waiting: state.reviews[target].has(id) || (access.waits && !item.photoId),
    };
    if (item.photoId) return { ...summary, hidden: isHidden(own, state), exposed: this.isExposed(item) };
    const inherited = this.seenBy(item, (who) => inheritedGrants(who, access, item.albumId));
    return { ...summary, inheritedLevel: inherited.level };
  }

  /** Who sees an item by a policy or a link. Permissions are left aside, since they apply to everything. */
  seenBy(item: SharingItem, grantsOf = (who: Principal): Grant[] => this.#grants(who, item)): Seen {
    const state = this.#state;
    const own = state.policies.TARGET_PHOTO.get(item.photoId);
    const access = this.#accessOf(item);
    const policies = [own, access.policy];
    const named = (field: 'userIds' | 'groupIds'): number[] => [
      ...new Set(policies.flatMap((policy) => policy?.[field] ?? [])),
    ];
    const links = this.#audiences.links(access, item.albumId);
    const sees = (who: Principal): boolean => isSharedBy(grantsOf(who));
    const opened = linksForSecondGrant(own, links);
    const groups = named('groupIds')
      .flatMap((id) => state.groups.get(id) ?? [])
      .filter((group) => sees(withShareLinks(groupPrincipal({ ...group, permissions: [] }), opened)));
    const users = needsTwoGrants(own)
      ? state.users.all().filter((user) => {
          const memberOf = userPrincipal(state, user, this.#settings).groups;
          if (memberOf.some((group) => groups.includes(group))) return false;
          const bare = memberOf.map((group) => ({ ...group, permissions: [] }));
          return sees(withShareLinks({ ...THE_PUBLIC, userId: user.id, groups: bare }, opened));
        })
      : named('userIds')
          .flatMap((id) => state.users.get(id) ?? [])
          .filter(({ id }) => sees({ ...THE_PUBLIC, userId: id }));
    const shareLinks = sees(withShareLinks(THE_PUBLIC, links.slice(0, 1))) ? links.length : 0;
    return {
      level: sharingLevel(grantsOf(THE_PUBLIC), users.length + groups.length + shareLinks > 0),
      users: users.sort(byName).map(({ name }) => name),
      groups: groups.sort(byName).map(({ name }) => name),
      shareLinks,
    };
  }

  #accessOf({ albumId, collectionId }: SharingItem): EffectiveAccess {
    return collectionId ? this.#tree.ofCollection(collectionId) : this.#tree.ofAlbum(albumId);
  }

  #grants(who: Principal, item: SharingItem): Grant[] {
    const { albumId, photoId } = item;
    return photoId
      ? photoGrants(who, albumId, photoId, this.#tree)
      : nodeGrants(who, this.#accessOf(item), albumId);
  }

  /** The public, then each group, user and share link. */
  #candidates(): Candidate[] {
    const state = this.#state;
    return (this.#everyone ??= [
      { subject: {}, who: THE_PUBLIC },
      ...state.groups
        .all()
        .sort(byName)
        .map((group) => ({ subject: { group: group.name }, who: groupPrincipal(group) })),
      ...enabledUsers(state)
        .sort(byName)
        .map((user) => ({ subject: { user: user.name }, who: userPrincipal(state, user, this.#settings) })),
      ...allLiveShareLinks(state)
        .toSorted((a, b) => byName({ name: a.label }, { name: b.label }))
        .map((link) => ({
          subject: { shareId: link.id },
          label: link.label,
          who: withShareLinks(THE_PUBLIC, [link]),
        })),
    ]);
  }
}
