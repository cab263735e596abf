import type { DescribeDecisionsResponse, OwnPolicy, Review } from '../generated/access.js';
import { highestId } from '../platform/ids.js';
import { indexBy } from '../platform/index-by.js';
import type { FileTraits, KnownPhoto } from './match/model.js';
import { normalised } from './naming/keys.js';
import { shotStemOf } from './naming/shots.js';

type Identified = Pick<KnownPhoto, 'id'>;

/** The photos that some viewer may not see: their own policy says so, or they wait for review. */
export function restrictedIds({ ownPolicies, reviews }: DescribeDecisionsResponse): number[] {
  const groups = [...ownPolicies.filter(({ restricts }) => restricts), ...reviews];
  return [...new Set(groups.flatMap(({ photoIds }) => photoIds))];
}

function byPhotoId<T extends { photoIds: number[] }>(groups: readonly T[]): Map<number, T> {
  return new Map(groups.flatMap((group) => group.photoIds.map((id) => [id, group] as const)));
}

type Index = (key: string) => KnownPhoto[] | undefined;

/** What the owner has decided, as access described it when the scan began, ready for look-ups. */
export class Decisions {
  readonly restricted: readonly KnownPhoto[];
  /** Of photos that wait for review, and that the catalog does not have. */
  readonly orphanedReviewIds: number[];
  readonly highestAlbumId: number;
  readonly highestPhotoId: number;
  readonly #policies: Map<number, OwnPolicy>;
  readonly #reviews: Map<number, Review>;
  readonly #chosenPhotos: Set<number>;
  readonly #chosenAlbums: Set<number>;
  readonly #sharedAlbums: Set<number>;
  readonly #reviewAlbums: Set<number>;
  readonly #closedAlbums: Set<number>;
  readonly #byContent: Index;
  readonly #byMoment: Index;
  readonly #byStem: Index;
  readonly #byAlbum: Map<number, KnownPhoto[]>;

  /** `restricted` are the catalog's records of `restrictedIds`. */
  constructor(
    described: DescribeDecisionsResponse,
    restricted: readonly KnownPhoto[],
    coverIds: readonly number[],
  ) {
    this.restricted = restricted;
    this.#policies = byPhotoId(described.ownPolicies);
    this.#reviews = byPhotoId(described.reviews);
    this.#chosenPhotos = new Set([...described.chosenPhotoIds, ...coverIds]);
    this.#chosenAlbums = new Set(described.chosenAlbumIds);
    this.#sharedAlbums = new Set(described.sharedAlbumIds);
    this.#reviewAlbums = new Set(described.reviewAlbumIds);
    this.#closedAlbums = new Set(described.closedAlbumIds);
    const recorded = new Set(restricted.map(({ id }) => id));
    this.orphanedReviewIds = [...this.#reviews.keys()].filter((id) => !recorded.has(id));
    this.highestAlbumId = described.highestAlbumId;
    this.highestPhotoId = highestId([...this.#policies.keys(), ...this.#reviews.keys()]);
    // Each is made when it is first asked, since all at once would hold pages up, and many scans ask none.
    function index(keysOf: (file: FileTraits, photo: KnownPhoto) => string[]): Index {
      let made: Map<string, KnownPhoto[]> | undefined;
      return (key) =>
        (made ??= indexBy(restricted, (photo) =>
          [...new Set(photo.files.flatMap((file) => keysOf(file, photo)))].filter(Boolean),
        )).get(key);
    }
    this.#byContent = index((file, photo) => [
      file.fingerprint,
      file.pictureDigest,
      ...photo.otherFingerprints,
    ]);
    this.#byMoment = index(({ moment }) => [moment]);
    this.#byStem = index(({ name }) => [shotStemOf(normalised(name))]);
    this.#byAlbum = indexBy(restricted, ({ albumId }) => [albumId]);
  }

  /** Photos with equal policies give the same object. */
  policyOf({ id }: Identified): OwnPolicy | undefined {
    return this.#policies.get(id);
  }

  reviewOf({ id }: Identified): Review | undefined {
    return this.#reviews.get(id);
  }

  /** It does not simply follow its album. */
  isDecided(photo: Identified): boolean {
    return this.#policies.has(photo.id) || this.#reviews.has(photo.id);
  }

  /** Some viewer may not see it, or may not have its original. */
  isRestricted(photo: Identified): boolean {
    return this.policyOf(photo)?.restricts === true || this.#reviews.has(photo.id);
  }

  /** An admin has set its policy, taken one off, settled its review or made it a cover. */
  isChosen({ id }: Identified): boolean {
    return this.#chosenPhotos.has(id);
  }

  isChosenAlbum(id: number): boolean {
    return this.#chosenAlbums.has(id);
  }

  isSharedAlbum(id: number): boolean {
    return this.#sharedAlbums.has(id);
  }

  /** Fewer people see it than see a collection that it is in. */
  isClosedAlbum(id: number): boolean {
    return this.#closedAlbums.has(id);
  }

  asksForReview(albumId: number): boolean {
    return this.#reviewAlbums.has(albumId);
  }

  /** The restricted photos that have, or once had, this file's picture or its first 64 KiB. */
  restrictedLike({ fingerprint, pictureDigest }: FileTraits): KnownPhoto[] {
    return [...new Set([fingerprint, pictureDigest].flatMap((key) => this.#byContent(key) ?? []))];
  }

  restrictedAt(moment: string): readonly KnownPhoto[] {
    return this.#byMoment(moment) ?? [];
  }

  /** `stem` is one from `shotStemOf`. */
  restrictedNamed(stem: string): readonly KnownPhoto[] {
    return this.#byStem(stem) ?? [];
  }

  restrictedIn(albumId: number): readonly KnownPhoto[] {
    return this.#byAlbum.get(albumId) ?? [];
  }
}
