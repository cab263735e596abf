import type { ImportedAlbum } from '../../generated/catalog.js';
import { keyIn } from '../../platform/storage/keys.js';
import type { AlbumSummary } from '../store/store.js';

/** As much of a photo's record as an import needs. */
export interface PhotoPlace {
  id: number;
  albumId: number;
  key: string;
  missing: boolean;
}

/** What stands between the catalog and an import's ids. */
export interface ImportLayout {
  /** Records that have an imported id, or an imported path under another id. */
  displacedAlbums: AlbumSummary[];
  displacedPhotos: PhotoPlace[];
  /** What is imported and has no record of its own yet. */
  newAlbums: ImportedAlbum[];
  newPhotos: PhotoPlace[];
  /** Photos that stay, in an imported album that does not list them. */
  unlistedPhotos: PhotoPlace[];
  absentPhotoIds: number[];
}

/** myks-gallery stores paths in this form. */
const normal = (path = ''): string => path.normalize('NFKC');

function placesOf({ id: albumId, source, photos }: ImportedAlbum): PhotoPlace[] {
  return photos.map(({ id, filename }) => ({
    id,
    albumId,
    key: keyIn(source?.path ?? '', filename),
    missing: true,
  }));
}

function byId<T extends { id: number }>(items: readonly T[]): Map<number, T> {
  return new Map(items.map((item) => [item.id, item]));
}

export function layOutImport(
  imported: readonly ImportedAlbum[],
  albums: readonly AlbumSummary[],
  photos: readonly PhotoPlace[],
): ImportLayout {
  const storedAlbums = byId(albums);
  const newAlbums = imported.filter(({ id, source }) => {
    const stored = storedAlbums.get(id);
    return !stored || normal(stored.source.path) !== normal(source?.path);
  });
  const importedAlbums = byId(imported);
  const newAlbumIds = byId(newAlbums);
  const newPaths = new Set(newAlbums.map(({ source }) => normal(source?.path)));
  const displacedAlbums = albums.filter(({ id, source }) =>
    importedAlbums.has(id) ? newAlbumIds.has(id) : newPaths.has(normal(source.path)),
  );

  const displacedAlbumIds = byId(displacedAlbums);
  // An import that was cut short can leave photos without their album.
  const losesAlbum = ({ albumId }: PhotoPlace): boolean =>
    displacedAlbumIds.has(albumId) || newAlbumIds.has(albumId);
  const storedPhotos = byId(photos);
  const importedPhotos = byId(imported.flatMap(placesOf));
  const newPhotos = [...importedPhotos.values()].filter(({ id, key }) => {
    const stored = storedPhotos.get(id);
    return !stored || normal(stored.key) !== normal(key) || losesAlbum(stored);
  });
  const newPhotoIds = byId(newPhotos);
  const newKeys = new Set(newPhotos.map(({ key }) => normal(key)));
  const isDisplaced = (photo: PhotoPlace): boolean =>
    importedPhotos.has(photo.id)
      ? newPhotoIds.has(photo.id)
      : losesAlbum(photo) || newKeys.has(normal(photo.key));

  return {
    displacedAlbums,
    displacedPhotos: photos.filter(isDisplaced),
    newAlbums,
    newPhotos,
    unlistedPhotos: photos.filter(
      (photo) =>
        !isDisplaced(photo) &&
        importedAlbums.has(photo.albumId) &&
        importedPhotos.get(photo.id)?.albumId !== photo.albumId,
    ),
    absentPhotoIds: [...importedPhotos.keys()].filter(
      (id) => newPhotoIds.has(id) || storedPhotos.get(id)?.missing,
    ),
  };
}
