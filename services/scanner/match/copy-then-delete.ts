// Finishes a rename that was made by copying and then deleting, with a scan between the two.
import type { KnownAlbum } from '../../generated/catalog.js';
import { hasChoice } from '../../media/versions.js';
import { indexBy } from '../../platform/index-by.js';
import { DAY_MS } from '../../platform/time.js';
import type { Decisions } from '../decisions.js';
import { type AlbumMatch, sizeOfAlbum } from './albums.js';
import { haveSameContent, type KnownPhoto, type ScannedAlbum, type ScannedShot } from './model.js';
import type { PhotoMatch } from './photos.js';

/** A copy that is older than this has a life of its own. */
export const COPY_THEN_DELETE_MS = 7 * DAY_MS;

/** The copies to forget, whose files become the photos and albums that they were copies of. */
export interface ReplacedCopies {
  photos: { copy: KnownPhoto; source: KnownPhoto }[];
  albums: KnownAlbum[];
}

export interface ScanMatches {
  albums: Map<ScannedAlbum, AlbumMatch>;
  photos: Map<ScannedShot, PhotoMatch>;
}

interface Context {
  known: readonly KnownPhoto[];
  albums: readonly KnownAlbum[];
  decisions: Decisions;
  now: number;
  isAway: (folder: string) => boolean;
}

type Pairs = Map<ScannedShot, { copy: KnownPhoto; source: KnownPhoto }>;

/**
 * Changes the matches so that what has gone takes over the files of its recent copies, as if no scan had
 * come between. A copy that the owner has decided anything about stays what it is (rule 8).
 */
export function finishCopiedRenames(matches: ScanMatches, context: Context): ReplacedCopies {
  const { known, albums, decisions, now } = context;
  const replaced: ReplacedCopies = { photos: [], albums: [] };
  const found = new Set(Array.from(matches.photos.values(), ({ photo }) => photo));
  if (known.every((photo) => photo.missing || found.has(photo))) return replaced;

  const kept = new Set(Array.from(matches.albums.values(), ({ album }) => album));
  const lostAlbums = new Map(
    albums.flatMap((each) => (each.missing || kept.has(each) ? [] : [[each.id, each]])),
  );
  const photosIn = indexBy(known, ({ albumId }) => [albumId]);
  const twins = indexBy(known, ({ files: [{ fingerprint }] }) => (fingerprint ? [fingerprint] : []));

  const isUndecided = (album: KnownAlbum): boolean => !album.edited && !decisions.isChosenAlbum(album.id);
  const isRecent = ({ addedAt }: KnownPhoto): boolean => addedAt >= now - COPY_THEN_DELETE_MS;
  const olderTwins = ({ files: [file], addedAt }: KnownPhoto): KnownPhoto[] =>
    (twins.get(file.fingerprint) ?? []).filter(
      (twin) => twin.addedAt < addedAt && haveSameContent(twin.files[0], file),
    );

  /** The photos that have gone and whose file this shot could be. Those of its own name come first. */
  function sourcesOf(shot: ScannedShot): KnownPhoto[] {
    const match = matches.photos.get(shot);
    if (match?.evidence !== 'content' || !isRecent(match.photo) || decisions.isChosen(match.photo)) return [];
    const copy = match.photo;
    if (hasChoice(copy)) return [];
    const hasName = ({ files }: KnownPhoto): number => Number(files[0].name === shot.files[0].name);
    return olderTwins(copy)
      .filter((twin) => !found.has(twin))
      .filter((twin) => !decisions.policyOf(copy) || decisions.policyOf(twin) || decisions.isChosen(twin))
      .filter((twin) => !decisions.reviewOf(copy) || decisions.reviewOf(twin))
      .sort((a, b) => hasName(b) - hasName(a));
  }

  function replace(pairs: Pairs): void {
    for (const [shot, pair] of pairs) {
      matches.photos.set(shot, { photo: pair.source, evidence: 'content', proven: true });
      found.add(pair.source);
      replaced.photos.push(pair);
    }
  }

  /** Only where the copy held nothing else: the source's policy would show a photo that was private. */
  function pairsWith(source: KnownAlbum, scanned: ScannedAlbum, copyId: number): Pairs | undefined {
    const pairs: Pairs = new Map();
    const used = new Set<KnownPhoto>();
    let moved = 0;
    for (const shot of scanned.shots) {
      const copy = matches.photos.get(shot)?.photo;
      if (copy?.albumId === source.id) moved += 1;
      if (copy?.albumId !== copyId) continue;
      const twin = sourcesOf(shot).find((each) => each.albumId === source.id && !used.has(each));
      if (!twin) return undefined;
      pairs.set(shot, { copy, source: twin });
      used.add(twin);
    }
    const isWhole = pairs.size === photosIn.get(copyId)?.length;
    return isWhole && (pairs.size + moved) * 2 >= sizeOfAlbum(source) ? pairs : undefined;
  }

  const offers = [...matches.albums].flatMap(([scanned, { album: copy }]) => {
    const [first] = photosIn.get(copy.id) ?? [];
    if (!first || !isRecent(first) || !isUndecided(copy)) return [];
    return [...new Set(olderTwins(first).flatMap(({ albumId }) => lostAlbums.get(albumId) ?? []))].flatMap(
      (source) => {
        const pairs = context.isAway(source.source?.path ?? '')
          ? undefined
          : pairsWith(source, scanned, copy.id);
        return pairs ? { scanned, copy, source, pairs } : [];
      },
    );
  });
  const rivals = indexBy(offers, ({ copy, source }) => [copy, source]);
  for (const { scanned, copy, source, pairs } of offers) {
    if (rivals.get(copy)?.length !== 1 || rivals.get(source)?.length !== 1) continue;
    matches.albums.set(scanned, { album: source, evidence: 'moved', toCopy: true, holds: 'copies' });
    replaced.albums.push(copy);
    replace(pairs);
  }

  // Single photos. A rename within an album is likelier than a move out of it, so those come first.
  for (const withinAlbum of [true, false]) {
    for (const [scanned, { album }] of matches.albums) {
      // An old folder that is half deleted keeps its photos, so that its whole album can follow later.
      const copied = isUndecided(album) ? (photosIn.get(album.id) ?? []).filter(isRecent) : [];
      const awaited = new Set(
        copied.flatMap(olderTwins).flatMap((twin) => (found.has(twin) ? twin.albumId : [])),
      );
      const mayGo = ({ missing, albumId }: KnownPhoto): boolean =>
        !missing && (withinAlbum ? albumId === album.id : !lostAlbums.has(albumId) && !awaited.has(albumId));
      for (const shot of scanned.shots) {
        const [copy, source] = [matches.photos.get(shot)?.photo, sourcesOf(shot).find(mayGo)];
        if (copy && source) replace(new Map([[shot, { copy, source }]]));
      }
    }
  }
  return replaced;
}
