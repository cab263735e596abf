import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Folder } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import { GalleryError } from '../platform/errors.js';
import { describeLosses } from './describe-changes.js';
import { diff, isTooManyMissing } from './diff/diff.js';
import { type Known, knownOf } from './diff/model.js';
import { Guards } from './diff/precautions.js';
import { groupsOf, type Parcel } from './parcel.js';
import { photoIdOf, type Plan, recordsOf, reserveIds } from './plan.js';
import { inRuns } from './read-folders.js';
import { type Compared, PHOTOS_AT_ONCE, recordsIn, type Writing } from './writer.js';

const ALBUMS_AT_ONCE = 50;
/** A pessimistic pace for the comparison. */
const PHOTOS_A_SECOND = 10_000;

/** Policies come before photos. Rejects, with nothing shown, if access cannot be reached. */
async function takePrecautions(
  plan: Plan,
  folders: readonly Compared[],
  { access, catalog }: Writing,
): Promise<void> {
  await access.take(
    Array.from(plan.precautions, ([file, precaution]) => [photoIdOf(plan, file), precaution] as const),
  );
  // The steps that follow erase what tied these files to their policies. So they are first recorded as
  // missing photos, by which the next scan knows them if this one is killed.
  for (const { open, groups } of folders) {
    const files = groups.flatMap((group) => group.files.filter((file) => plan.precautions.has(file)));
    const ids = new Set(files.flatMap((file) => plan.newIds.get(file) ?? []));
    if (ids.size === 0) continue;
    const waiting = recordsOf(plan, open(), groups).photos.filter(({ id }) => ids.has(id));
    for (const photos of inBatches(waiting, PHOTOS_AT_ONCE)) {
      await catalog.apply({ photos: photos.map((photo) => ({ ...photo, missing: true })) });
    }
  }
}

/** The owner may have decided something about a copy while the scan ran. Its next try then leaves that copy alone. */
async function assertUndecided({ superseded }: Plan, { access, catalog }: Writing): Promise<void> {
  const [{ albums }, sharedIds] = await Promise.all([catalog.inventory(), access.sharedAlbumIds()]);
  const decided = new Set([...sharedIds, ...albums.flatMap(({ id, edited }) => (edited ? id : []))]);
  const covers = new Set(albums.map(({ coverPhotoId }) => coverPhotoId));
  if (
    superseded.albums.some(({ id }) => decided.has(id)) ||
    [...superseded.photos.values()].some(({ copy }) => covers.has(copy.id))
  ) {
    throw new GalleryError('conflict', 'A copied album was changed during the scan.');
  }
}

/** Before their originals move in. A scan that is killed here leaves the next one an ordinary rename. */
async function forgetCopies(plan: Plan, writing: Writing): Promise<void> {
  const { superseded } = plan;
  const { access, catalog } = writing;
  const pairs = [...superseded.photos.values()];
  if (pairs.length === 0) return;
  await assertUndecided(plan, writing);
  for (const batch of inBatches(pairs, PHOTOS_AT_ONCE))
    await catalog.apply({ supersededPhotoIds: batch.map(({ copy }) => copy.id) });
  await catalog.apply({ supersededAlbumIds: superseded.albums.map(({ id }) => id) });
  await access.retire(pairs);
}

export interface Tangle {
  /** How many photos it would mark missing, where that is too many to do unasked. */
  tooMany: number | undefined;
  write(): Promise<void>;
}

/**
 * Compares, all together, the folders in which photos moved, changed or went, and those that are gone.
 * Copies that were added after `copiedSince` may take the place of what went.
 */
export async function compareTangled(
  shelved: readonly (() => Parcel)[],
  writing: Writing,
  copiedSince: number | undefined,
): Promise<Tangle> {
  const { survey, catalog, access, report } = writing;
  const known: Known[] = [];
  const folders: (Compared & { record: Folder })[] = [];
  for (const open of shelved) {
    const parcel = open();
    for (const photo of parcel.known) known.push(photo);
    folders.push({ open, groups: groupsOf(parcel), record: parcel.folder });
    await yieldToEventLoop();
  }
  const groups = folders.flatMap((folder) => folder.groups);
  // With no file to look for them in, the photos of a whole unmounted disk need no more room than their ids.
  const goneIds: number[] = [];
  const bereft = new Set<number>();
  for await (const page of catalog.photos(survey.gone)) {
    for (const photo of page) {
      bereft.add(photo.albumId);
      if (groups.length > 0) known.push(knownOf(photo));
      else goneIds.push(photo.id);
    }
  }
  if (groups.length > 0) {
    for await (const page of catalog.photos('missing')) known.push(...page.map((photo) => knownOf(photo)));
  }

  const paths = [...folders.map(({ record }) => record.path), ...survey.gone];
  const present = new Set(paths.flatMap((path) => survey.albumsByPath.get(path) ?? []));
  const guards = groups.length > 0 ? await access.guards() : new Guards([]);
  const newcomers =
    copiedSince === undefined
      ? undefined
      : { since: copiedSince, sharedAlbumIds: new Set(await access.sharedAlbumIds()) };
  await catalog.busyFor(
    Math.floor(groups.reduce((sum, { files }) => sum + files.length, known.length) / PHOTOS_A_SECOND),
  );
  const changes = diff({
    groups,
    known,
    albums: survey.albums.filter((album) => album.missing || present.has(album)),
    settled: new Set(survey.albums.map(({ id }) => id)),
    guards,
    newcomers,
  });
  const lostIds = [...goneIds, ...changes.lost.map(({ id }) => id)];
  const kept = new Set([...changes.albumOf.values(), ...changes.superseded.albums]);
  const lostAlbums = [...present].filter((album) => !kept.has(album));
  for (const { albumId, missing } of known) if (!missing) bereft.add(albumId);
  for (const { id } of lostAlbums) bereft.add(id);

  async function write(): Promise<void> {
    describeLosses(report, lostAlbums, lostIds.length);
    const runs = inRuns(folders, (folder) => folder.groups.reduce((sum, { files }) => sum + files.length, 0));
    await catalog.apply({ begunFolders: paths });
    const plan = await reserveIds(changes, groups, writing);
    if (catalog.writes) {
      await takePrecautions(plan, folders, writing);
      await forgetCopies(plan, writing);
    }
    for (const run of runs) {
      const { albums, photos } = recordsIn(plan, run, report);
      for (const step of inBatches(photos, PHOTOS_AT_ONCE)) await catalog.apply({ photos: step });
      await catalog.apply({ albums });
    }
    for (const missingPhotoIds of inBatches(lostIds, PHOTOS_AT_ONCE))
      await catalog.apply({ missingPhotoIds });
    for (const ids of inBatches([...bereft], ALBUMS_AT_ONCE))
      await catalog.apply({ albums: ids.map((id) => ({ id })) });
    for (const run of inBatches(folders, ALBUMS_AT_ONCE))
      await catalog.apply({ finishedFolders: run.map(({ record }) => record) });
    await catalog.apply({ goneFolders: survey.gone });
  }

  return { tooMany: isTooManyMissing(lostIds.length, survey.photoCount) ? lostIds.length : undefined, write };
}
