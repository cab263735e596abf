import type { AudienceInit } from '../../generated/access.js';
import { GalleryError } from '../../platform/errors.js';
import type { State } from '../journal/state.js';
import type { Policy } from '../model.js';
import { byName } from '../names.js';
import type { AdminCalls, Parts } from '../parts.js';
import { enabledUsers, groupPrincipal, liveShareLinks, userPrincipal } from '../principals.js';
import {
  albumGrants,
  allowsDownload,
  type Grant,
  ownPolicyGrants,
  photoGrants,
  type Principal,
  THE_PUBLIC,
  withShareLinks,
} from '../rules.js';
import type { AccessSettings } from '../settings.js';

type Candidate = Pick<AudienceInit, 'subject' | 'label'> & { who: Principal };

/** The public, then each group, user and share link. */
function everyone(state: State, settings: AccessSettings): Candidate[] {
  const linkIds = state.links.all().map(({ id }) => id);
  const links = liveShareLinks(state, linkIds, Date.now()).map((link) => ({ name: link.label, link }));
  const groups = state.groups.all().sort(byName);
  const users = enabledUsers(state).sort(byName);
  return [
    { subject: {}, who: THE_PUBLIC },
    ...groups.map((group) => ({ subject: { group: group.name }, who: groupPrincipal(group) })),
    ...users.map((user) => ({ subject: { user: user.name }, who: userPrincipal(state, user, settings) })),
    ...links.sort(byName).map(({ link }) => ({
      subject: { shareId: link.id },
      label: link.label,
      who: withShareLinks(THE_PUBLIC, [link]),
    })),
  ];
}

function grantsOn(state: State, albumId: number, photoId: number, who: Principal): Grant[] {
  return photoId === 0
    ? albumGrants(who, albumId, state.policies.TARGET_ALBUM.get(albumId))
    : photoGrants(who, albumId, photoId, state);
}

/** Rule 4. Only a photo's own policy can reach further than its album, and many photos share one. */
function exposureTest(
  { policies, reviews }: State,
  people: Principal[],
): (photoId: number, albumId: number) => boolean {
  const known = new Map<Policy, { viewers: Principal[]; byAlbum: Map<number, boolean> }>();
  return (photoId, albumId) => {
    const policy = policies.TARGET_PHOTO.get(photoId);
    if (!policy || policy.withinAlbum || reviews.has(photoId)) return false;
    const { viewers, byAlbum } = known.get(policy) ?? {
      viewers: people.filter((who) => ownPolicyGrants(who, policy).length > 0),
      byAlbum: new Map<number, boolean>(),
    };
    known.set(policy, { viewers, byAlbum });
    const exposed =
      byAlbum.get(albumId) ??
      viewers.some((who) => albumGrants(who, albumId, policies.TARGET_ALBUM.get(albumId)).length === 0);
    byAlbum.set(albumId, exposed);
    return exposed;
  };
}

export function audienceCalls({ journal, settings }: Parts): AdminCalls<'Explain' | 'ListExposedPhotos'> {
  return {
    async Explain({ albumId, photoId }) {
      const state = await journal.current();
      const audiences = everyone(state, settings).flatMap(({ who, ...named }): AudienceInit[] => {
        const grants = grantsOn(state, albumId, photoId, who);
        const reason = grants.find(({ personal }) => personal || who === THE_PUBLIC);
        if (!reason) return [];
        return [
          {
            ...named,
            ground: reason.ground,
            viaGroup: named.subject?.user && reason.viaGroup?.name,
            download: allowsDownload(grants),
          },
        ];
      });
      return { audiences };
    },

    async ListExposedPhotos({ photoIds, albumIds }) {
      if (photoIds.length !== albumIds.length)
        throw new GalleryError('invalid', 'Name one album for each photo.');
      const state = await journal.current();
      const isExposed = exposureTest(
        state,
        everyone(state, settings).map(({ who }) => who),
      );
      return { photoIds: photoIds.filter((id, index) => isExposed(id, albumIds[index] ?? 0)) };
    },
  };
}
