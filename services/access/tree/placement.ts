// Rules 9 to 11 of docs/scanning.md: an album or a collection follows its place, unless that would show it
// to someone whom the owner may not have meant. Then it waits for review. Nothing here reads or writes.
import type { Placement, PlaceTreeRequest, ReviewReason } from '../../generated/access.js';
import { DAY_MS } from '../../platform/time.js';
import { type EffectiveAccess, Inheritance } from '../inheritance.js';
import type { State } from '../journal/state.js';
import { NODE_TARGETS, type NodeTarget, type TreePlace, type Review } from '../model.js';
import { Audiences } from './audiences.js';

/** For so long after a restricted album or collection went, what arrives beside it waits. */
const GONE_MS = 30 * DAY_MS;

type ByNode<T> = Record<NodeTarget, Map<number, T>>;

export interface NewTree {
  places: ByNode<TreePlace>;
  reviews: ByNode<Review>;
  /** Those that somebody new sees in the new tree. */
  widened: Record<NodeTarget, number[]>;
}

type Why = Pick<Review, 'reason' | 'albumId' | 'collectionId'>;

const because = (reason: ReviewReason, albumId = 0, collectionId = 0): Why => ({
  reason,
  albumId,
  collectionId,
});

class Placer {
  readonly tree: NewTree = {
    places: { TARGET_ALBUM: new Map(), TARGET_COLLECTION: new Map() },
    reviews: { TARGET_ALBUM: new Map(), TARGET_COLLECTION: new Map() },
    widened: { TARGET_ALBUM: [], TARGET_COLLECTION: [] },
  };
  readonly #state: State;
  readonly #now: number;
  readonly #audiences: Audiences;
  readonly #before: Inheritance;
  /** Asked about a collection only once that and all above it have been judged. */
  readonly #after: Inheritance;
  /** By the collection that they were in: what the restricted nodes that have lately gone followed. */
  readonly #gone = new Map<number, Set<EffectiveAccess>>();
  /** The collections in which something still waits because they may not be the ones that were shared. */
  readonly #inDoubt = new Set<number>();

  constructor(state: State, placements: Record<NodeTarget, readonly Placement[]>, now: number) {
    this.#state = state;
    this.#now = now;
    this.#audiences = new Audiences(state);
    this.#before = new Inheritance(state);
    const { places, reviews } = this.tree;
    this.#after = new Inheritance({
      policies: state.policies,
      reviews: { ...state.reviews, ...reviews },
      places,
    });

    const collectionIds = new Set(placements.TARGET_COLLECTION.map(({ id }) => id));
    for (const target of NODE_TARGETS) {
      for (const placement of placements[target]) this.#place(target, placement, collectionIds);
    }
    for (const target of NODE_TARGETS) this.#noteGone(target);

    const collections = placements.TARGET_COLLECTION.map((placement) => ({
      placement,
      depth: this.#after.ancestors('TARGET_COLLECTION', placement.id).length,
    }));
    for (const { placement } of collections.sort((a, b) => a.depth - b.depth))
      this.#judge('TARGET_COLLECTION', placement);
    for (const placement of placements.TARGET_ALBUM) this.#judge('TARGET_ALBUM', placement);
  }

  #place(target: NodeTarget, { id, missing, ...given }: Placement, collectionIds: ReadonlySet<number>): void {
    const old = this.#state.places[target].get(id);
    const wanted = missing ? (old?.parentId ?? 0) : given.parentId;
    const parentId = collectionIds.has(wanted) ? wanted : 0;
    const kept = parentId === old?.parentId ? old.formerId : this.#lastFollowedId(target, id);
    // Photos bring their past along, so a move that spans two scans counts as one that does not.
    const formerId = kept || this.#followedBySources(target, id, given.sourceAlbumIds);
    const goneAt = missing && parentId ? old?.goneAt || this.#now : 0;
    // An album that has never been in a collection needs no record.
    if (parentId || formerId || target === 'TARGET_COLLECTION')
      this.tree.places[target].set(id, { parentId, formerId, goneAt });
    const review = this.#state.reviews[target].get(id);
    if (review) this.tree.reviews[target].set(id, review);
    if (review?.reason === 'REVIEW_REASON_COLLECTION_IN_DOUBT' && !missing)
      this.#inDoubt.add(review.collectionId ?? 0);
  }

  #noteGone(target: NodeTarget): void {
    const { places } = this.tree;
    for (const id of this.#state.policies[target].keys()) {
      if ((places[target].get(id)?.goneAt ?? 0) <= this.#now - GONE_MS) continue;
      const home = this.#after
        .ancestors(target, id)
        .find((each) => !places.TARGET_COLLECTION.get(each)?.goneAt);
      if (home)
        this.#gone.set(
          home,
          (this.#gone.get(home) ?? new Set<EffectiveAccess>()).add(this.#before.of(target, id)),
        );
    }
  }

  /** The collection that it follows, or else the last one that it, or one that it is in, has left. 0: none. */
  #lastFollowedId(target: NodeTarget, id: number): number {
    const { places } = this.#state;
    return (
      this.#audiences.decidedBy(this.#before.above(target, id)) ||
      ([
        places[target].get(id),
        ...this.#before.ancestors(target, id).map((each) => places.TARGET_COLLECTION.get(each)),
      ].find((place) => place?.formerId)?.formerId ??
        0)
    );
  }

  /** For one that has never followed a collection: the first that one of these albums did. */
  #followedBySources(target: NodeTarget, id: number, albumIds: readonly number[]): number {
    if (albumIds.length === 0 || this.#lastFollowedId(target, id)) return 0;
    return albumIds.map((each) => this.#lastFollowedId('TARGET_ALBUM', each)).find(Boolean) ?? 0;
  }

  /** What it followed until now, or else in the last place where the owner had decided anything. */
  #followed(target: NodeTarget, id: number): EffectiveAccess | undefined {
    const above = this.#before.above(target, id);
    if (this.#audiences.isDecided(above)) return above;
    const formerId = this.#lastFollowedId(target, id);
    if (formerId) return this.#before.ofCollection(formerId);
    return this.#audiences.ownLinks(target, id).length > 0 ? above : undefined;
  }

  #judge(target: NodeTarget, placement: Placement): void {
    const { id, missing } = placement;
    if (this.#state.policies[target].has(id)) return;
    const albumId = target === 'TARGET_ALBUM' ? id : 0;
    const next = this.#after.above(target, id);
    const widensFrom = (access: EffectiveAccess): boolean => this.#audiences.widens(access, next, albumId);

    const review = this.tree.reviews[target].get(id);
    if (review) {
      // Moving it back answers the question.
      const isBack = review.reason === 'REVIEW_REASON_FOLDER_MOVED' && !missing && !next.waits;
      const home = review.collectionId ?? 0;
      if (isBack && next.collectionIds.includes(home) && !widensFrom(this.#before.ofCollection(home)))
        this.tree.reviews[target].delete(id);
      return;
    }
    if (!widensFrom(this.#before.above(target, id))) return;

    const followed = this.#followed(target, id);
    const why =
      followed && widensFrom(followed)
        ? because('REVIEW_REASON_FOLDER_MOVED', 0, this.#audiences.decidedBy(followed))
        : this.#doubtAbout(placement, next, widensFrom);
    if (why) this.tree.reviews[target].set(id, { ...why, relatedPhotoId: 0, createdAt: this.#now });
    else this.tree.widened[target].push(id);
  }

  /** Why one that its own past allows here may still not follow its new place. */
  #doubtAbout(
    { parentId, sourceAlbumIds, doubtfulCollectionId }: Placement,
    next: EffectiveAccess,
    widensFrom: (access: EffectiveAccess) => boolean,
  ): Why | undefined {
    const sourceId = sourceAlbumIds.find((id) => {
      const own = this.#before.ofAlbum(id);
      const followed = this.#audiences.isDecided(own) ? own : this.#followed('TARGET_ALBUM', id);
      return followed && widensFrom(followed);
    });
    if (sourceId) return because('REVIEW_REASON_FOLDER_COPIED', sourceId);

    // The doubt about a collection covers those in it.
    const isDoubtful = (id: number): boolean =>
      this.#inDoubt.has(id) ||
      (doubtfulCollectionId !== 0 &&
        [id, ...this.#after.ancestors('TARGET_COLLECTION', id)].includes(doubtfulCollectionId));
    // It does not matter which folder a collection is, if the one above it shows as much.
    const doubtfulId = next.collectionIds.find(
      (id) => isDoubtful(id) && widensFrom(this.#after.above('TARGET_COLLECTION', id)),
    );
    if (doubtfulId) return because('REVIEW_REASON_COLLECTION_IN_DOUBT', 0, doubtfulId);
    if ([...(this.#gone.get(parentId) ?? [])].some(widensFrom))
      return because('REVIEW_REASON_FOLDER_GONE', 0, parentId);
    return next.policy?.review ? because('REVIEW_REASON_REQUESTED', 0, next.sourceId) : undefined;
  }
}

/** The tree that a scan describes, with the reviews that it calls for. */
export function placeTree(
  { collections, albums }: Pick<PlaceTreeRequest, 'collections' | 'albums'>,
  state: State,
  now: number,
): NewTree {
  return new Placer(state, { TARGET_COLLECTION: collections, TARGET_ALBUM: albums }, now).tree;
}
