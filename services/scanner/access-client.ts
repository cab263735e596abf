import type {
  GetTreeResponse,
  PlaceTreeRequestInit,
  PlaceTreeResponse,
  PolicyCopyInit,
  RetiredPhotoInit,
  ReviewInit,
  ReviewServiceDefinition,
  TreeServiceDefinition,
} from '../generated/access.js';
import type { KnownAlbum } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import type { CallOptions, Client, Peers } from '../platform/rpc/peers.js';
import { REVIEW, TREE } from '../platform/rpc/contracts.js';
import type { CatalogClient } from './catalog-client.js';
import { Decisions, restrictedIds } from './decisions.js';
import { type KnownPhoto, knownPhotoOf } from './match/model.js';

const DEADLINE_MS = 30_000;
const AT_ONCE = 10_000;

/** The access service as one scan uses it. Each call rejects if access cannot be reached. */
export class AccessClient {
  readonly #client: Client<ReviewServiceDefinition>;
  readonly #tree: Client<TreeServiceDefinition>;
  readonly #options: CallOptions;

  constructor(peers: Peers, signal: AbortSignal) {
    this.#client = peers.client(REVIEW);
    this.#tree = peers.client(TREE);
    this.#options = { signal, deadlineMs: DEADLINE_MS };
  }

  /** With no catalog, the records of the restricted photos are left out. */
  async decisions(albums: readonly KnownAlbum[], catalog?: CatalogClient): Promise<Decisions> {
    const described = await this.#client.DescribeDecisions({}, this.#options);
    const restricted: KnownPhoto[] = [];
    for await (const page of catalog?.photosById(restrictedIds(described)) ?? [])
      restricted.push(...page.map(knownPhotoOf));
    return new Decisions(
      described,
      restricted,
      albums.flatMap(({ coverPhotoId }) => coverPhotoId || []),
    );
  }

  async restrict(copies: readonly PolicyCopyInit[], reviews: readonly ReviewInit[]): Promise<void> {
    for (const batch of inBatches(copies, AT_ONCE))
      await this.#client.RestrictPhotos({ copies: batch }, this.#options);
    const bounded = reviews.flatMap((review) =>
      inBatches(review.photoIds ?? [], AT_ONCE).map((photoIds) => ({ ...review, photoIds })),
    );
    for (const batch of inBatches(bounded, AT_ONCE / 10))
      await this.#client.RestrictPhotos({ reviews: batch }, this.#options);
  }

  tree(): Promise<GetTreeResponse> {
    return this.#tree.GetTree({}, this.#options);
  }

  place(request: PlaceTreeRequestInit): Promise<PlaceTreeResponse> {
    return this.#tree.PlaceTree(request, this.#options);
  }

  async retire(photos: readonly RetiredPhotoInit[]): Promise<void> {
    for (const batch of inBatches(photos, AT_ONCE))
      await this.#client.RetirePhotos({ photos: batch }, this.#options);
  }
}
