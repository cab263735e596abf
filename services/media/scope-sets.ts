import { randomUUID } from 'node:crypto';
import type { Scope } from '../generated/access.js';
import type { PhotoScope } from '../generated/catalog.js';

/** A scope, ready for membership tests. The rules that made it are in the access service. */
export class ScopeSets {
  /** For cache keys. Unless they are given one, two scopes never have the same, even if they hold the same. */
  readonly id: string;
  readonly everything: boolean;
  /** How many ids it holds. */
  readonly size: number;
  readonly #collections: Set<number>;
  readonly #albums: Set<number>;
  readonly #personalAlbums: Set<number>;
  readonly #inheritedAlbums: Set<number>;
  readonly #downloadableAlbums: Set<number>;
  readonly #ownPolicyPhotos: Set<number>;
  readonly #visiblePhotos: Set<number>;
  readonly #downloadablePhotos: Set<number>;
  readonly #withinAlbumPhotos: Set<number>;
  readonly #cleanedAlbums: Set<number>;
  readonly #cleanedPhotos: Set<number>;
  readonly #locatedAlbums: Set<number>;
  readonly #locatedPhotos: Set<number>;

  /** With no scope, nothing is visible. */
  constructor(scope: Scope | null, id: string = randomUUID()) {
    this.id = id;
    let size = 0;
    const setOf = (ids: number[] = []): Set<number> => {
      size += ids.length;
      return new Set(ids);
    };
    this.everything = scope?.everything ?? false;
    this.#albums = setOf(scope?.albumIds);
    this.#personalAlbums = setOf(scope?.personalAlbumIds);
    this.#inheritedAlbums = setOf(scope?.inheritedAlbumIds);
    this.#downloadableAlbums = setOf(scope?.downloadableAlbumIds);
    this.#ownPolicyPhotos = setOf(scope?.ownPolicyPhotoIds);
    this.#visiblePhotos = setOf(scope?.visiblePhotoIds);
    this.#downloadablePhotos = setOf(scope?.downloadablePhotoIds);
    this.#withinAlbumPhotos = setOf(scope?.withinAlbumPhotoIds);
    this.#collections = setOf(scope?.collectionIds);
    this.#cleanedAlbums = setOf(scope?.cleanedAlbumIds);
    this.#cleanedPhotos = setOf(scope?.cleanedPhotoIds);
    this.#locatedAlbums = setOf(scope?.locatedAlbumIds);
    this.#locatedPhotos = setOf(scope?.locatedPhotoIds);
    this.size = size;
  }

  /** Whether the viewer may learn a collection's name. */
  knows(collectionId: number): boolean {
    return this.everything || this.#collections.has(collectionId);
  }

  /** Whether the viewer may see an album's page. Its photos are a separate question: `sees`. */
  opens(albumId: number): boolean {
    return this.everything || this.#albums.has(albumId);
  }

  /** The photos that may be visible though their albums do not open. */
  singlePhotoIds(): Iterable<number> {
    return this.#visiblePhotos;
  }

  /** The photos that have their own policy or wait for review, and so do not simply follow their albums. */
  ownPolicyPhotoIds(): Iterable<number> {
    return this.#ownPolicyPhotos;
  }

  /** Whether the viewer may open an album, or sees the photos that follow it. */
  reaches(albumId: number): boolean {
    return this.opens(albumId) || this.#inheritedAlbums.has(albumId);
  }

  isPersonal(albumId: number): boolean {
    return this.everything || this.#personalAlbums.has(albumId);
  }

  /**
   * A photo with no policy of its own is seen if its album is in `inheritedAlbums`. So is one in
   * `withinAlbumPhotos`, whose own policy allows this viewer but asks for the album too. Any other must be listed.
   */
  sees(albumId: number, photoId: number): boolean {
    if (!this.#ownPolicyPhotos.has(photoId)) return this.everything || this.#inheritedAlbums.has(albumId);
    if (this.#withinAlbumPhotos.has(photoId)) return this.#inheritedAlbums.has(albumId);
    return this.#visiblePhotos.has(photoId);
  }

  /** Whether `sees` is true of any photo at all. */
  seesEveryPhoto(): boolean {
    return this.everything && this.#ownPolicyPhotos.size === 0;
  }

  /** The photos that `sees` lets through, in the form that the catalog takes. */
  visiblePhotos(): PhotoScope {
    const exceptions = [...this.#ownPolicyPhotos].filter((id) => !this.#withinAlbumPhotos.has(id));
    return {
      everything: this.everything,
      albumIds: [...this.#inheritedAlbums],
      excludedPhotoIds: exceptions.filter((id) => !this.#visiblePhotos.has(id)),
      includedPhotoIds: exceptions.filter((id) => this.#visiblePhotos.has(id)),
    };
  }

  /** Whether the viewer gets a photo's original just as it is. */
  downloads(albumId: number, photoId: number): boolean {
    return this.#grants(
      albumId,
      photoId,
      this.#downloadableAlbums.has(albumId),
      this.#downloadablePhotos.has(photoId),
    );
  }

  /** Whether the viewer gets a photo's original only without its position and place. */
  downloadsCleaned(albumId: number, photoId: number): boolean {
    const onAlbum = this.#cleanedAlbums.has(albumId) || this.#downloadableAlbums.has(albumId);
    const onPhoto = this.#cleanedPhotos.has(photoId) || this.#downloadablePhotos.has(photoId);
    return this.#grants(albumId, photoId, onAlbum, onPhoto) && !this.downloads(albumId, photoId);
  }

  /** Whether the viewer may be shown a photo's position and place. */
  locates(albumId: number, photoId: number): boolean {
    return this.#grants(albumId, photoId, this.#locatedAlbums.has(albumId), this.#locatedPhotos.has(photoId));
  }

  /**
   * Whether the viewer has a further right, such as downloading, to a photo that they see. `onAlbum` says that
   * the album gives it, and `onPhoto` that the photo's own policy does.
   */
  #grants(albumId: number, photoId: number, onAlbum: boolean, onPhoto: boolean): boolean {
    if (!this.sees(albumId, photoId)) return false;
    if (this.everything) return true;
    if (!this.#ownPolicyPhotos.has(photoId)) return onAlbum;
    return onPhoto && (onAlbum || !this.#withinAlbumPhotos.has(photoId));
  }
}
