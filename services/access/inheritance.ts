// Rules 13 to 15 of docs/access.md: which policy and which share links an album or a collection follows.
import type { NodeTarget, TreePlace, Policy, Review, Target } from './model.js';

/** All that the rules know of collections, albums and photos. */
export interface PoliciesAndReviews {
  policies: Record<Target, ReadonlyMap<number, Policy>>;
  /** By the id of each one that waits for review. */
  reviews: Record<Target, ReadonlyMap<number, Review>>;
  places: Record<NodeTarget, ReadonlyMap<number, TreePlace>>;
}

/** What an album or a collection follows. All the albums that follow one collection share one such object. */
export interface EffectiveAccess {
  /** Its own, or else that of the nearest collection that has one. */
  policy: Policy | undefined;
  /** The collection that has this policy, or that waits. 0 for an album's own, and where there is none. */
  sourceId: number;
  /** The collections whose share links reach it, the nearest first. */
  collectionIds: readonly number[];
  /** It waits for review, or a collection that it follows does. */
  waits: boolean;
}

const NO_ACCESS: EffectiveAccess = { policy: undefined, sourceId: 0, collectionIds: [], waits: false };
const WAITING_ALBUM: EffectiveAccess = { ...NO_ACCESS, waits: true };

/** It remembers its answers, so make a new one when the decisions have changed. */
export class Inheritance {
  readonly decisions: PoliciesAndReviews;
  readonly #collections = new Map<number, EffectiveAccess>([[0, NO_ACCESS]]);
  readonly #ownPolicies = new Map<Policy, EffectiveAccess>();

  constructor(decisions: PoliciesAndReviews) {
    this.decisions = decisions;
  }

  /** The nearest policy wins. A policy or a review also ends the reach of the links above it. */
  ofAlbum(id: number): EffectiveAccess {
    const { policies, reviews, places } = this.decisions;
    const policy = policies.TARGET_ALBUM.get(id);
    if (policy) {
      const own = this.#ownPolicies.get(policy) ?? { ...NO_ACCESS, policy };
      this.#ownPolicies.set(policy, own);
      return own;
    }
    if (reviews.TARGET_ALBUM.has(id)) return WAITING_ALBUM;
    return this.ofCollection(places.TARGET_ALBUM.get(id)?.parentId ?? 0);
  }

  /** The id 0 stands for the top of the tree, which gives nothing. */
  ofCollection(id: number): EffectiveAccess {
    const known = this.#collections.get(id);
    if (known) return known;
    // Set first, so that a damaged tree with a loop in it gives nothing.
    this.#collections.set(id, NO_ACCESS);
    const { policies, reviews, places } = this.decisions;
    const policy = policies.TARGET_COLLECTION.get(id);
    const waits = !policy && reviews.TARGET_COLLECTION.has(id);
    const above =
      policy || waits
        ? { policy, sourceId: id, collectionIds: [], waits }
        : this.ofCollection(places.TARGET_COLLECTION.get(id)?.parentId ?? 0);
    const access = { ...above, collectionIds: [id, ...above.collectionIds] };
    this.#collections.set(id, access);
    return access;
  }

  of(target: NodeTarget, id: number): EffectiveAccess {
    return target === 'TARGET_ALBUM' ? this.ofAlbum(id) : this.ofCollection(id);
  }

  /** What it would follow if it had no policy and did not wait. */
  above(target: NodeTarget, id: number): EffectiveAccess {
    return this.ofCollection(this.decisions.places[target].get(id)?.parentId ?? 0);
  }

  /** The collections that it is in, the nearest first, whatever their policies. */
  ancestors(target: NodeTarget, id: number): number[] {
    const { places } = this.decisions;
    const ids: number[] = [];
    let parentId = places[target].get(id)?.parentId;
    for (; parentId && !ids.includes(parentId); parentId = places.TARGET_COLLECTION.get(parentId)?.parentId)
      ids.push(parentId);
    return ids;
  }
}
