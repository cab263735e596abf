// Finds the restricted photo that a shot may be: a copy, a conversion or an edit of it, or its replacement.
// The numbers are those of the rules in docs/scanning.md.
import { indexBy } from '../../platform/index-by.js';
import { folderOf } from '../../platform/storage/keys.js';
import { DAY_MS } from '../../platform/time.js';
import type { Decisions } from '../decisions.js';
import type { AlbumMatch } from '../match/albums.js';
import { foldersAround } from '../match/collections.js';
import {
  camerasDiffer,
  type FileTraits,
  type KnownPhoto,
  momentsDiffer,
  type ScannedShot,
} from '../match/model.js';
import { isByContent, type PhotoMatch } from '../match/photos.js';
import { normalised } from '../naming/keys.js';
import { shotStemOf } from '../naming/shots.js';

/** For so long after a restricted photo went, what arrives in its place waits. */
const GONE_PHOTO_MS = 30 * DAY_MS;
/** A capture time has no zone, and a camera's clock may be somewhat wrong. */
const CLOCK_SLACK_MS = 2 * DAY_MS;

/** What one scan knows, beside the shot in hand. */
export interface Findings {
  decisions: Decisions;
  now: number;
  /** The photos that were looked for. Any other is as the catalog has it. */
  known: readonly KnownPhoto[];
  /** Where they were found, by id. A copy that is about to be forgotten counts as found. */
  found: ReadonlyMap<number, PhotoMatch & { shot: ScannedShot }>;
  forgottenIds: ReadonlySet<number>;
  lostAlbumIds: ReadonlySet<number>;
}

/** One shot, with what it and its folder were taken for. */
export interface Placed {
  shot: ScannedShot;
  match: PhotoMatch | undefined;
  album: AlbumMatch | undefined;
}

export interface Case extends Placed {
  /** Those of its files whose picture its photo did not have. */
  fresh: FileTraits[];
}

export const stemOfFile = ({ name }: FileTraits): string => shotStemOf(normalised(name));

/** For `beach-small`: `beach`. */
function shorterStems(stem: string): string[] {
  return Array.from(stem.matchAll(/(?<=.)[-_ .(]/g), ({ index }) => stem.slice(0, index));
}

/** As IMG_0041.JPG and IMG_0042.JPG: a camera's counter, where an edited copy's name gains or loses something. */
function areNumberedApart({ name: one }: FileTraits, { name: other }: FileTraits): boolean {
  const shape = (name: string): string => name.replace(/\d{4,}/g, '0');
  return one !== other && shape(one) === shape(other);
}

export class Resemblances {
  readonly #findings: Findings;
  readonly #decisions: Decisions;
  readonly #lookedFor: Set<number>;
  /** The restricted photos that have gone without being recognised, by album id, by folder and by parent folder. */
  readonly #gone: Map<number | string, KnownPhoto[]>;

  constructor(findings: Findings) {
    this.#findings = findings;
    this.#decisions = findings.decisions;
    this.#lookedFor = new Set(findings.known.map(({ id }) => id));
    this.#gone = indexBy(this.#decisions.restricted, (photo) => {
      if (!this.#isGone(photo)) return [];
      const withAlbum = !photo.missing && findings.lostAlbumIds.has(photo.albumId);
      return [
        photo.albumId,
        `in ${photo.folder}`,
        ...(withAlbum ? [`beside ${folderOf(photo.folder)}`] : []),
      ];
    });
    // The photos of a closed album that has gone may have been converted into a folder above it.
    for (const photo of findings.lostAlbumIds.size > 0 ? findings.known : []) {
      const { id, albumId, missing, folder } = photo;
      if (missing || findings.found.has(id) || !findings.lostAlbumIds.has(albumId)) continue;
      for (const above of this.#decisions.isClosedAlbum(albumId) ? foldersAround(folderOf(folder)) : []) {
        if (!this.#gone.has(`in ${above}`)) this.#gone.set(`in ${above}`, []);
        const others = this.#gone.get(`in ${above}`);
        if (others?.every((other) => other.missing)) others.push(photo);
      }
    }
  }

  /** The other restricted photos that have, or once had, one of this shot's new pictures. */
  twins(given: Case): KnownPhoto[] {
    return given.fresh.flatMap((file) => this.#others(given, this.#decisions.restrictedLike(file)));
  }

  #others({ match }: Case, photos: readonly KnownPhoto[]): KnownPhoto[] {
    return photos.filter(({ id }) => id !== match?.photo.id && !this.#findings.forgottenIds.has(id));
  }

  /** It is where it was, and the same picture. */
  #hasStayed(photo: KnownPhoto): boolean {
    if (photo.missing || !this.#lookedFor.has(photo.id)) return !photo.missing;
    const found = this.#findings.found.get(photo.id);
    const named = found?.shot.files.some(({ name }) => name === photo.files[0].name);
    return found !== undefined && isByContent(found) && found.shot.folder === photo.folder && named === true;
  }

  /** It has gone, lately, and no file is proven to be it. */
  #isGone(photo: KnownPhoto): boolean {
    const { found, forgottenIds, now } = this.#findings;
    if (forgottenIds.has(photo.id) || found.get(photo.id)?.proven) return false;
    if (!photo.missing) return this.#lookedFor.has(photo.id);
    // Deleting a file is a common answer to its review, and must not hold up the next ones.
    return this.#decisions.policyOf(photo) !== undefined && photo.missingSince > now - GONE_PHOTO_MS;
  }

  /** A restricted photo that this shot may be, converted or edited. */
  lookalike(given: Case): KnownPhoto | undefined {
    if (this.#decisions.restricted.length === 0) return undefined;
    for (const file of given.fresh) {
      const photo = this.#namesake(given, file) ?? this.#takenWith(given, file);
      if (photo) return photo;
    }
    return this.#rivalTwin(given);
  }

  /** Rule 6: one with this file's name stem beside it, or one that has just gone from anywhere. */
  #namesake(given: Case, file: FileTraits): KnownPhoto | undefined {
    const { shot, match, album } = given;
    if (match?.photo.files.some(({ name }) => name === file.name)) return undefined;
    const isBeside = ({ albumId, folder }: KnownPhoto): boolean =>
      albumId === album?.album.id || normalised(folder) === normalised(shot.folder);
    const mayBe = ({ files }: KnownPhoto): boolean => !momentsDiffer(files[0], file);
    const named = (stem: string): KnownPhoto[] => this.#others(given, this.#decisions.restrictedNamed(stem));
    const stem = stemOfFile(file);
    return (
      named(stem).find(
        (photo) => isBeside(photo) || (!photo.missing && this.#isGone(photo) && mayBe(photo)),
      ) ??
      shorterStems(stem)
        .flatMap(named)
        .find((photo) => isBeside(photo) && mayBe(photo))
    );
  }

  /** One that was taken in the same second, which an edit keeps. */
  #takenWith(given: Case, file: FileTraits): KnownPhoto | undefined {
    const { match } = given;
    if (match?.proven && match.photo.files.some(({ moment }) => moment === file.moment)) return undefined;
    return this.#others(given, this.#decisions.restrictedAt(file.moment)).find((photo) => {
      const [other] = photo.files;
      if (camerasDiffer(file, other)) return false;
      if (!this.#hasStayed(photo)) return true;
      // The frames of a burst share their second, and so do files that were dated together by hand.
      return match !== undefined || (file.camera + other.camera !== '' && !areNumberedApart(file, other));
    });
  }

  /** The shot has its photo's content in another place, and could as well be a restricted twin or a copy of one. */
  #rivalTwin(given: Case): KnownPhoto | undefined {
    const { shot, match, album } = given;
    if (!match || !isByContent(match)) return undefined;
    const { photo } = match;
    const [[file], [before]] = [shot.files, photo.files];
    const inItsAlbum = photo.albumId === album?.album.id;
    if (inItsAlbum && shot.files.some(({ name }) => name === before.name)) return undefined;
    const exact = before.contentVersion === file.contentVersion;
    return this.#others(given, this.#decisions.restrictedLike(file)).find((twin) => {
      const samePolicy = this.#decisions.policyOf(twin) === this.#decisions.policyOf(photo);
      if (samePolicy && !this.#decisions.reviewOf(twin)) return false;
      if (exact !== (twin.files[0].contentVersion === file.contentVersion)) return !exact;
      // With its twin in place, or long gone, a photo that was there until now is the one that moved.
      const twinIsOut = this.#hasStayed(twin) || (twin.missing && !this.#findings.found.has(twin.id));
      return photo.missing || !twinIsOut || !(exact || inItsAlbum);
    });
  }

  /** Rule 6: a restricted photo that has gone from this place, and that this shot may be. */
  goneFromHere(given: Case): KnownPhoto | undefined {
    const { shot, match, album, fresh } = given;
    if (this.#gone.size === 0 || match?.proven || fresh.length === 0) return undefined;
    const at = (place: number | string): KnownPhoto[] => this.#others(given, this.#gone.get(place) ?? []);
    const [file] = shot.files;
    const takenAt = Date.parse(`${file.moment}Z`);
    // A picture that was taken after the other's file was written is not that picture.
    const isNewer = ({ files }: KnownPhoto): boolean => takenAt > files[0].modifiedAt + CLOCK_SLACK_MS;
    const beside = album ? [] : at(`beside ${folderOf(shot.folder)}`);
    return (
      [...at(album?.album.id ?? 0), ...at(`in ${shot.folder}`)].find(
        (photo) => !photo.missing || !isNewer(photo),
      ) ?? beside.find(({ files }) => !momentsDiffer(files[0], file))
    );
  }
}
