import type { State } from './journal/state.js';
import { type UserGroup, hasExpired, type Identity, type ShareLink, type User } from './model.js';
import { permissionsOf, type Principal, THE_PUBLIC } from './rules.js';
import type { AccessSettings } from './settings.js';

/** Keycloak sends the group `cousins` as `/cousins`. */
export function providerGroupName(sent: string): string {
  return sent.replace(/^\//, '').trim().normalize();
}

/** `toLowerCase` alone would take the Kelvin sign for a k, and so one mailbox for another. */
const foldAscii = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** Addresses are the same in any case. Other names are not. */
export function sameAlias(a: string, b: string): boolean {
  return a.includes('@') ? foldAscii(a) === foldAscii(b) : a === b;
}

export function isNamedAdmin({ subject, groups, aliases }: Identity, settings: AccessSettings): boolean {
  return (
    settings.GALLERY_OIDC_ADMIN_GROUPS.some((name) => groups.includes(providerGroupName(name))) ||
    settings.GALLERY_OIDC_ADMIN_USERS.some(
      (name) => name === subject || aliases.some((alias) => sameAlias(name, alias)),
    )
  );
}

/**
 * The provider's groups count only in a sign-in through the provider. One by a link lasts far longer, and
 * would keep a group that the provider has taken away.
 */
export function userPrincipal(
  state: State,
  user: User,
  settings: AccessSettings,
  { providerGroups } = { providerGroups: true },
): Principal {
  const identity = user.identity && { ...user.identity, groups: providerGroups ? user.identity.groups : [] };
  const groups = [
    ...user.groupIds.map((id) => state.groups.get(id)),
    ...(identity?.groups ?? []).map((name) => state.groups.find(name)),
  ];
  return {
    ...THE_PUBLIC,
    userId: user.id,
    permissions: identity && isNamedAdmin(identity, settings) ? ['PERMISSION_ADMIN'] : user.permissions,
    groups: groups.filter((group) => group !== undefined),
  };
}

/** A member of this group and nothing else. */
export function groupPrincipal(group: UserGroup): Principal {
  return { ...THE_PUBLIC, groups: [group] };
}

export function isAdmin(who: Principal): boolean {
  return permissionsOf(who).includes('PERMISSION_ADMIN');
}

export function enabledUsers(state: State): User[] {
  return state.users.all().filter(({ disabled }) => !disabled);
}

/** Of these links, the share links that are neither revoked nor expired. */
export function liveShareLinks(state: State, ids: readonly number[], now: number): ShareLink[] {
  return ids
    .map((id) => state.links.get(id))
    .filter((link): link is ShareLink => link?.kind === 'share' && !hasExpired(link, now));
}

export function allLiveShareLinks(state: State): ShareLink[] {
  const ids = state.links.all().map(({ id }) => id);
  return liveShareLinks(state, ids, Date.now());
}
