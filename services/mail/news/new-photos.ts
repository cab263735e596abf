// What has become visible to a user. It is pure: the scope and the albums come in, and the news goes out.
import type { Scope } from '../../generated/access.js';
import type { Album } from '../../generated/catalog.js';
import { type ManifestEntry, manifestEntry, manifestIds } from '../../media/manifest.js';
import { ScopeSets } from '../../media/scope-sets.js';

/** The most thumbnails that one album has in a mail. */
export const PREVIEWS = 3;

export interface PhotoGroup {
  /** Unset for the photos whose albums do not open for the user. Those albums' names are not theirs to know. */
  album?: Pick<Album, 'id' | 'name' | 'date' | 'datePrecision' | 'endDate'>;
  photoIds: number[];
  previews: ManifestEntry[];
}

/** The photos in a scope that are not `known`, by album, and those without one last. */
export function newPhotos(
  albums: readonly Album[],
  given: Scope | null,
  known: ReadonlySet<number>,
): PhotoGroup[] {
  const scope = new ScopeSets(given);
  const groups: PhotoGroup[] = [];
  const singles: PhotoGroup = { photoIds: [], previews: [] };
  for (const { id, name, date, datePrecision, endDate, roster } of albums) {
    const group: PhotoGroup = scope.opens(id)
      ? { album: { id, name, date, datePrecision, endDate }, photoIds: [], previews: [] }
      : singles;
    manifestIds(roster).forEach((photoId, position) => {
      if (known.has(photoId) || !scope.sees(id, photoId)) return;
      group.photoIds.push(photoId);
      if (group.previews.length < PREVIEWS) group.previews.push(manifestEntry(roster, position));
    });
    if (group !== singles) groups.push(group);
  }
  return [...groups, singles].filter(({ photoIds }) => photoIds.length > 0);
}
