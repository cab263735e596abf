// Tells an admin who sees what. Each answer comes from asking rules.ts about one viewer after another.
import type * as Proto from '../../generated/access.js';
import { GalleryError } from '../../platform/errors.js';
import { indexBy } from '../../platform/index-by.js';
import type { State } from '../journal/state.js';
import type { Policy, ShareLink } from '../model.js';
import { byName } from '../names.js';
import type { AdminCalls, AccessParts } from '../parts.js';
import { enabledUsers, groupPrincipal, liveShareLinks, userPrincipal } from '../principals.js';
import {
  albumGrants,
  allowsDownload,
  type PoliciesAndReviews,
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
import { isHidden } from './hiding.js';
import { policyMessage, presentNames } from './messages.js';
import { checkedIds } from './policies.js';

type Candidate = Pick<Proto.AudienceInit, 'subject' | 'label'> & { who: Principal };
type Seen = Required<Pick<Proto.SharingSummaryInit, 'level' | 'users' | 'groups' | 'shareLinks'>>;

/** With the photo id 0, the album itself. */
interface Item {
  albumId: number;
  photoId: number;
}

function itemsOf({ albumIds, photoIds }: Proto.ListExposedPhotosRequest): Item[] {
  if (photoIds.length !== albumIds.length)
    throw new GalleryError('invalid', 'Name one album for each photo.');
  return albumIds.map((albumId, index) => ({ albumId, photoId: photoIds[index] ?? 0 }));
}

function albumItems(albumIds: Iterable<number>): Item[] {
  return Array.from(albumIds, (albumId) => ({ albumId, photoId: 0 }));
}

/** Answers for one request, from one state. */
class Sharing {
  readonly #state: State;
  readonly #settings: AccessSettings;
  readonly #decisions: PoliciesAndReviews;
  readonly #links: ShareLink[];
  readonly #linksByAlbum: Map<number, ShareLink[]>;
  #everyone: Candidate[] | undefined;

  constructor(state: State, settings: AccessSettings, decisions: PoliciesAndReviews = state) {
    refuseWhileRestoring(state);
    const linkIds = state.links.all().map(({ id }) => id);
    this.#state = state;
    this.#settings = settings;
    this.#decisions = decisions;
    this.#links = liveShareLinks(state, linkIds, Date.now());
    this.#linksByAlbum = indexBy(this.#links, ({ albumIds }) => albumIds);
  }

  decidedAlbumIds(): Set<number> {
    return new Set([...this.#state.policies.TARGET_ALBUM.keys(), ...this.#linksByAlbum.keys()]);
  }

  /** Groups the items that have the same policies, links and review, so that each group is worked out once. */
  alike(items: readonly Item[]): { sample: Item; ids: number[] }[] {
    const { policies, reviews } = this.#decisions;
    const numbers = new Map<Policy | undefined, number>();
    const numberOf = (policy: Policy | undefined): number | undefined =>
      numbers.get(policy) ?? numbers.set(policy, numbers.size).get(policy);
    const groups = new Map<string, { sample: Item; ids: number[] }>();
    for (const item of items) {
      const { albumId, photoId } = item;
      const key = [
        numberOf(policies.TARGET_ALBUM.get(albumId)),
        numberOf(policies.TARGET_PHOTO.get(photoId)),
        reviews.has(photoId),
        this.#linksByAlbum.get(albumId)?.map(({ id }) => id),
      ].join(' ');
      const group = groups.get(key) ?? { sample: item, ids: [] };
      groups.set(key, group);
      group.ids.push(photoId || albumId);
    }
    return [...groups.values()];
  }

  audiences(item: Item): Proto.AudienceInit[] {
    return this.#candidates().flatMap(({ who, ...named }): Proto.AudienceInit[] => {
      const grants = this.#grants(who, item);
      const reason = grants.find(({ personal }) => personal || who === THE_PUBLIC);
      if (!reason) return [];
      const viaGroup = named.subject?.user && reason.viaGroup?.name;
      return [{ ...named, ground: reason.ground, viaGroup, download: allowsDownload(grants) }];
    });
  }

  isExposed({ albumId, photoId }: Item): boolean {
    const own = this.#state.policies.TARGET_PHOTO.get(photoId);
    if (!own || !mayExpose(own)) return false;
    return this.#candidates().some(({ who }) => isExposedTo(who, albumId, photoId, this.#decisions));
  }

  summary(item: Item): Proto.SharingSummaryInit {
    const { albumId, photoId } = item;
    const { policies, reviews } = this.#state;
    const own = photoId ? policies.TARGET_PHOTO.get(photoId) : policies.TARGET_ALBUM.get(albumId);
    const summary = { ...this.seenBy(item), policy: own && policyMessage(own, presentNames(this.#state)) };
    if (!photoId)
      return {
        ...summary,
        inheritedLevel: this.seenBy(item, (who) => inheritedGrants(who, albumId, own)).level,
      };
    const hidden = isHidden(own, this.#state);
    return { ...summary, hidden, waiting: reviews.has(photoId), exposed: this.isExposed(item) };
  }

  /** Who sees an item by a policy or a link. Permissions are left aside, since they apply to everything. */
  seenBy(item: Item, grantsOf = (who: Principal): Grant[] => this.#grants(who, item)): Seen {
    const state = this.#state;
    const own = state.policies.TARGET_PHOTO.get(item.photoId);
    const policies = [own, state.policies.TARGET_ALBUM.get(item.albumId)];
    const named = (field: 'userIds' | 'groupIds'): number[] => [
      ...new Set(policies.flatMap((policy) => policy?.[field] ?? [])),
    ];
    const links = this.#linksByAlbum.get(item.albumId) ?? [];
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
    const linkHolder = { ...THE_PUBLIC, sharedAlbums: new Map([[item.albumId, false]]) };
    const shareLinks = sees(linkHolder) ? links.length : 0;
    return {
      level: sharingLevel(grantsOf(THE_PUBLIC), users.length + groups.length + shareLinks > 0),
      users: users.sort(byName).map(({ name }) => name),
      groups: groups.sort(byName).map(({ name }) => name),
      shareLinks,
    };
  }

  #grants(who: Principal, { albumId, photoId }: Item): Grant[] {
    return photoId
      ? photoGrants(who, albumId, photoId, this.#decisions)
      : albumGrants(who, albumId, this.#decisions.policies.TARGET_ALBUM.get(albumId));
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
      ...this.#links
        .toSorted((a, b) => byName({ name: a.label }, { name: b.label }))
        .map((link) => ({
          subject: { shareId: link.id },
          label: link.label,
          who: withShareLinks(THE_PUBLIC, [link]),
        })),
    ]);
  }
}

function photoExceptions(kind: Proto.PhotoException, state: State): number[] {
  const { policies, reviews } = state;
  const having = (passes: (policy: Policy) => boolean): number[] => {
    const passing = new Set([...new Set(policies.TARGET_PHOTO.values())].filter(passes));
    const ids: number[] = [];
    for (const [id, policy] of policies.TARGET_PHOTO) if (passing.has(policy)) ids.push(id);
    return ids;
  };
  switch (kind) {
    case 'PHOTO_EXCEPTION_OWN_POLICY':
      return [...policies.TARGET_PHOTO.keys()];
    case 'PHOTO_EXCEPTION_HIDDEN':
      return having((policy) => isHidden(policy, state));
    case 'PHOTO_EXCEPTION_WAITING':
      return [...reviews.keys()];
    case 'PHOTO_EXCEPTION_MAY_BE_EXPOSED':
      return having(mayExpose);
    case 'PHOTO_EXCEPTION_UNSPECIFIED':
      return [...new Set([...policies.TARGET_PHOTO.keys(), ...reviews.keys()])];
  }
}

export function sharingCalls({
  journal,
  settings,
}: AccessParts): AdminCalls<
  'Explain' | 'ListExposedPhotos' | 'DescribeSharing' | 'ListAlbumsByLevel' | 'ListPhotoExceptions'
> {
  return {
    Explain: async (item) => ({ audiences: new Sharing(await journal.current(), settings).audiences(item) }),

    async ListExposedPhotos(request) {
      const sharing = new Sharing(await journal.current(), settings);
      const groups = sharing.alike(itemsOf(request)).filter(({ sample }) => sharing.isExposed(sample));
      const exposed = new Set(groups.flatMap(({ ids }) => ids));
      return { photoIds: request.photoIds.filter((id) => exposed.has(id)) };
    },

    async DescribeSharing(request) {
      const { albumIds, photoIds, asIfAccepted } = request;
      if (photoIds.length > 0) checkedIds(photoIds, 'photo');
      const items = photoIds.length > 0 ? itemsOf(request) : albumItems(checkedIds(albumIds, 'album'));
      const state = await journal.current();
      const decisions = asIfAccepted ? { policies: state.policies, reviews: new Map() } : state;
      const sharing = new Sharing(state, settings, decisions);
      return {
        summaries: sharing.alike(items).map(({ sample, ids }) => ({ ...sharing.summary(sample), ids })),
      };
    },

    async ListAlbumsByLevel() {
      const sharing = new Sharing(await journal.current(), settings);
      const byLevel = indexBy(sharing.alike(albumItems(sharing.decidedAlbumIds())), ({ sample }) => [
        sharing.seenBy(sample).level,
      ]);
      const at = (level: Proto.SharingLevel): number[] => byLevel.get(level)?.flatMap(({ ids }) => ids) ?? [];
      return {
        publicIds: at('SHARING_LEVEL_PUBLIC'),
        sharedIds: at('SHARING_LEVEL_SHARED'),
        nobodyIds: at('SHARING_LEVEL_NOBODY'),
      };
    },

    async ListPhotoExceptions({ kind }) {
      const state = await journal.current();
      refuseWhileRestoring(state);
      return { photoIds: photoExceptions(kind, state) };
    },
  };
}
