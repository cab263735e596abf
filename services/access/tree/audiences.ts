// Compares who would see an album under one effective access with who would under another.
import type { EffectiveAccess } from '../inheritance.js';
import type { State } from '../journal/state.js';
import type { NodeTarget, ShareLink } from '../model.js';
import { allLiveShareLinks, groupPrincipal } from '../principals.js';
import {
  givesMore,
  inheritedGrants,
  nodeGrants,
  type Principal,
  THE_PUBLIC,
  withShareLinks,
} from '../rules.js';

export class Audiences {
  readonly #state: State;
  /** Someone who has opened every share link that still holds. */
  readonly #holder: Principal;
  readonly #answers = new Map<EffectiveAccess, Map<EffectiveAccess, boolean>>();

  constructor(state: State) {
    this.#state = state;
    this.#holder = withShareLinks(THE_PUBLIC, allLiveShareLinks(state));
  }

  /** The share links that name this album or collection itself. */
  ownLinks(target: NodeTarget, id: number): readonly ShareLink[] {
    return this.#holder[target === 'TARGET_ALBUM' ? 'albumLinks' : 'collectionLinks'].get(id) ?? [];
  }

  /** The share links that reach an album, or with no album a collection. */
  links({ collectionIds }: EffectiveAccess, albumId = 0): ShareLink[] {
    const above = collectionIds.flatMap((id) => this.ownLinks('TARGET_COLLECTION', id));
    return [...new Set([...this.ownLinks('TARGET_ALBUM', albumId), ...above])];
  }

  /** The nearest collection whose policy, review or share link this follows. 0: none. */
  decidedBy({ sourceId, collectionIds }: EffectiveAccess): number {
    return collectionIds.find((id) => id === sourceId || this.#holder.collectionLinks.has(id)) ?? 0;
  }

  isDecided(access: EffectiveAccess): boolean {
    return access.policy !== undefined || access.waits || this.decidedBy(access) !== 0;
  }

  /** Whether anybody gets more under `after` than under `before`. With an album, its own links count too. */
  widens(before: EffectiveAccess, after: EffectiveAccess, albumId = 0): boolean {
    if (this.#holder.albumLinks.has(albumId)) return this.#compare(before, after, albumId);
    const answers = this.#answers.get(before) ?? new Map<EffectiveAccess, boolean>();
    const answer = answers.get(after) ?? this.#compare(before, after, 0);
    this.#answers.set(before, answers.set(after, answer));
    return answer;
  }

  #compare(before: EffectiveAccess, after: EffectiveAccess, albumId: number): boolean {
    if (!after.policy && this.links(after, albumId).length === 0) return false;
    return this.#viewers(after, albumId).some((who) =>
      [nodeGrants, inheritedGrants].some((grants) =>
        givesMore(grants(who, after, albumId), grants(who, before, albumId)),
      ),
    );
  }

  /** One for each way of being allowed. Permissions are left aside, since they apply to everything. */
  #viewers(access: EffectiveAccess, albumId: number): Principal[] {
    const { users, groups } = this.#state;
    const groupsOf = (ids: readonly number[] = []): Principal['groups'] =>
      ids.flatMap((id) => groups.get(id) ?? []).map((group) => ({ ...group, permissions: [] }));
    return [
      THE_PUBLIC,
      ...groupsOf(access.policy?.groupIds).map(groupPrincipal),
      ...(access.policy?.userIds ?? [])
        .flatMap((id) => users.get(id) ?? [])
        .map((user) => ({ ...THE_PUBLIC, userId: user.id, groups: groupsOf(user.groupIds) })),
      ...this.links(access, albumId).map((link) => withShareLinks(THE_PUBLIC, [link])),
    ];
  }
}
