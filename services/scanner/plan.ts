import type { AlbumChange, Photo } from '../generated/catalog.js';
import type { AccessLink } from './access-link.js';
import type { CatalogLink } from './catalog-link.js';
import type { Diff } from './diff/diff.js';
import type { Group, Traits } from './diff/model.js';
import type { Parcel } from './parcel.js';

/** A photo that is saved over more often than this is no longer known by its earliest contents. */
const MAX_OTHER_FINGERPRINTS = 100;

/** A diff, with ids for what is new. */
export interface Plan extends Diff {
  newIds: ReadonlyMap<Group | Traits, number>;
  /** What new photos record as the moment of their arrival. */
  addedAt: number;
}

export async function reserveIds(
  changes: Diff,
  groups: readonly Group[],
  { catalog, access, addedAt }: { catalog: CatalogLink; access: AccessLink; addedAt: number },
): Promise<Plan> {
  const albums = groups.filter((group) => !changes.albumOf.has(group));
  const files = groups.flatMap((group) => group.files.filter((file) => !changes.matches.has(file)));
  const { firstAlbumId, firstPhotoId } =
    catalog.writes && albums.length + files.length > 0
      ? await catalog.reserve({ albums: albums.length, photos: files.length, ...(await access.namedIds()) })
      : { firstAlbumId: 0, firstPhotoId: 0 };
  const newIds = new Map<Group | Traits, number>();
  albums.forEach((group, index) => newIds.set(group, firstAlbumId + index));
  files.forEach((file, index) => newIds.set(file, firstPhotoId + index));
  return { ...changes, newIds, addedAt };
}

export function photoIdOf(plan: Plan, file: Traits): number {
  return plan.matches.get(file)?.photo.id ?? plan.newIds.get(file) ?? 0;
}

/** The records that a folder needs written. `groups` are the parcel's own, as they were compared. */
export function recordsOf(
  plan: Plan,
  parcel: Parcel,
  groups: readonly Group[],
): { albums: AlbumChange[]; photos: Photo[] } {
  const albums: AlbumChange[] = [];
  const photos: Photo[] = [];
  for (const [index, group] of groups.entries()) {
    const { source = null, items = [] } = parcel.albums[index] ?? {};
    const albumId = plan.albumOf.get(group)?.id ?? plan.newIds.get(group) ?? 0;
    albums.push({ id: albumId, source });
    for (const [position, { storedAs, ...item }] of items.entries()) {
      const file = group.files[position];
      if (!file) continue;
      const before = plan.matches.get(file)?.photo;
      if (before?.id === storedAs && before.albumId === albumId) continue;
      const others = new Set([
        ...(before?.otherFingerprints ?? []),
        before?.fingerprint ?? '',
        ...item.otherFingerprints,
      ]);
      const otherFingerprints = [...others]
        .filter((each) => each !== '' && each !== file.fingerprint)
        .slice(-MAX_OTHER_FINGERPRINTS);
      const addedAt = before?.addedAt ?? plan.addedAt;
      // Node.js 20 is many times slower to build an object that starts with a spread.
      photos.push({
        id: photoIdOf(plan, file),
        ...item,
        albumId,
        missing: false,
        otherFingerprints,
        addedAt,
      });
    }
  }
  return { albums, photos };
}
