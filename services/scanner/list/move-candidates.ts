// The photos that may turn up somewhere else: those whose files changed or went, and the missing ones.
import { LRUCache } from 'lru-cache';
import { keyIn, nameOf } from '../../platform/storage/keys.js';
import type { ObjectInfo } from '../../platform/storage/storage.js';
import type { CatalogClient } from '../catalog-client.js';
import type { Decisions } from '../decisions.js';
import { COPY_THEN_DELETE_MS } from '../match/copy-then-delete.js';
import { type FileTraits, importedKey, type KnownPhoto, knownPhotoOf } from '../match/model.js';
import { normalised } from '../naming/keys.js';
import type { Rules } from '../naming/rules.js';
import { shotStemOf } from '../naming/shots.js';
import type { ScannedFolder } from '../read/read-folder.js';
import type { FolderDiff } from './folder-diff.js';
import type { LibraryListing } from './listing.js';

const AMBIGUOUS = 0;

export class MoveCandidates {
  /** The photos of the folders that are gone, and the missing ones. */
  readonly withoutFolder: KnownPhoto[] = [];
  /** The folders that hold a recent copy of one, or an album that may return to its former folder. */
  readonly reopened = new Set<string>();
  /** At most so many photos could be marked missing. */
  mayGoMissing = 0;
  readonly #diff: FolderDiff;
  readonly #decisions: Decisions;
  /** All that a file can be matched by: fingerprints, picture digests, moments and imported paths. */
  readonly #clues = new Set<string>();
  readonly #idByFile = new Map<string, number>();
  readonly #idByShownContent = new Map<string, number>();
  #earliestAddedAt = Infinity;
  #anyRestricted = false;
  #anyImported = false;

  private constructor(diff: FolderDiff, decisions: Decisions) {
    this.#diff = diff;
    this.#decisions = decisions;
  }

  static async find(
    diff: FolderDiff,
    sources: { listing: LibraryListing; rules: Rules; catalog: CatalogClient; decisions: Decisions },
  ): Promise<MoveCandidates> {
    const { listing, rules, catalog, decisions } = sources;
    const candidates = new MoveCandidates(diff, decisions);
    const versionsIn = new LRUCache<string, Map<string, string>>({
      max: 50,
      memoMethod: (path) => new Map(listing.files(path).map(({ key, version }) => [nameOf(key), version])),
    });
    const isInPlace = (folder: string, { name, storageVersion }: FileTraits): boolean =>
      versionsIn.memo(folder).get(name) === storageVersion &&
      typeof rules.place(keyIn(folder, name)) !== 'string';

    const gone = new Set(diff.gone);
    const changed = diff.changed.filter((path) => diff.stored.has(path) && !diff.grown.has(path));
    for await (const page of catalog.photos([...changed, ...gone])) {
      for (const photo of page.map(knownPhotoOf)) {
        if (gone.has(photo.folder)) candidates.withoutFolder.push(photo);
        else if (photo.files.every((file) => isInPlace(photo.folder, file))) continue;
        candidates.#add(photo);
      }
    }
    await candidates.#findCopies(catalog);
    if (diff.changed.length + candidates.reopened.size === 0) return candidates;
    for await (const page of catalog.photos('missing')) {
      for (const photo of page.map(knownPhotoOf)) {
        candidates.withoutFolder.push(photo);
        candidates.#add(photo);
      }
    }
    return candidates;
  }

  /** The one photo that had this very file, in a folder that has since been renamed. Its reading still holds. */
  formerOwnerOf({ key, version }: ObjectInfo): number | undefined {
    return this.#idByFile.get(`${nameOf(key)}\0${version}`) || undefined;
  }

  /** A photo that showed a file with this fingerprint. */
  photoShowing(fingerprint: string): number | undefined {
    return this.#idByShownContent.get(fingerprint);
  }

  /**
   * Whether a folder has to be compared together with others: something left it, or something in it may come
   * from elsewhere. Any other folder gives the same plan by itself, and need not wait.
   */
  isLinked({ record: { path }, albums, known }: ScannedFolder): boolean {
    if (this.reopened.has(path)) return true;
    const contentOf = (file: FileTraits): string => `${file.name}\0${file.fingerprint}${file.pictureDigest}`;
    const files = albums.flatMap(({ shots }) => shots.flatMap((shot) => shot.files));
    const [before, now] = [new Set<string>(), new Set(files.map(contentOf))];
    // A record from before picture digests is in place if its file has not been touched.
    const untouched = new Map(
      known.length > 0 ? files.map((file) => [file.name + file.contentVersion, file]) : [],
    );
    for (const file of known.flatMap((photo) => photo.files)) {
      const content = contentOf(untouched.get(file.name + file.contentVersion) ?? file);
      if (!now.has(content)) return true;
      before.add(content);
    }
    // A scan that was interrupted may have left photos in one folder, and their album in another.
    const own = this.#diff.albumsByPath.get(path) ?? [];
    const expected = own.reduce((sum, { photoCount }) => sum + photoCount, 0) - (albums[0]?.untouched ?? 0);
    if (known.length !== expected || known.some(({ albumId }) => !own.some(({ id }) => id === albumId)))
      return true;
    return files.some((file) => !before.has(contentOf(file)) && this.#mayComeFromElsewhere(path, file));
  }

  #mayComeFromElsewhere(folder: string, file: FileTraits): boolean {
    if (this.#anyRestricted || (this.#anyImported && this.#clues.has(importedKey(folder, file)))) return true;
    if ([file.fingerprint, file.pictureDigest, file.moment].some((clue) => this.#clues.has(clue)))
      return true;
    const decisions = this.#decisions;
    return (
      decisions.restricted.length > 0 &&
      decisions.restrictedNamed(shotStemOf(normalised(file.name))).length > 0
    );
  }

  #add(photo: KnownPhoto): void {
    if (!photo.missing) {
      this.mayGoMissing += 1;
      this.#earliestAddedAt = Math.min(this.#earliestAddedAt, photo.addedAt);
      this.#anyRestricted ||=
        this.#decisions.isDecided(photo) || this.#decisions.isClosedAlbum(photo.albumId);
    }
    this.#idByShownContent.set(photo.files[0].fingerprint, photo.id);
    for (const file of photo.files) {
      const imported = file.fingerprint === '';
      this.#anyImported ||= imported;
      const clues = imported
        ? [importedKey(photo.folder, file)]
        : [file.fingerprint, file.pictureDigest, file.moment];
      for (const clue of clues) if (clue) this.#clues.add(clue);
      const key = `${file.name}\0${file.storageVersion}`;
      this.#idByFile.set(key, this.#idByFile.has(key) ? AMBIGUOUS : photo.id);
    }
  }

  async #findCopies(catalog: CatalogClient): Promise<void> {
    const changed = new Set(this.#diff.changed);
    for (const { source, missing } of this.#diff.albums) {
      if (!missing && source?.formerPath !== undefined && changed.has(source.formerPath))
        this.reopened.add(source.path).add(source.formerPath);
    }
    if (this.mayGoMissing === 0) return;
    const addedSince = Math.max(Date.now() - COPY_THEN_DELETE_MS, this.#earliestAddedAt + 1);
    for await (const page of catalog.photos({ addedSince })) {
      for (const { id, missing, folder, files } of page.map(knownPhotoOf)) {
        const sourceId = this.photoShowing(files[0].fingerprint);
        if (!missing && sourceId !== undefined && sourceId !== id) this.reopened.add(folder);
      }
    }
  }
}
