import type {
  ImportAlbumsRequest,
  ImportAlbumsResponseInit,
  ImportedAlbum,
  Photo,
} from '../../generated/catalog.js';
import { hasChoice } from '../../media/versions.js';
import { inBatches } from '../../platform/batches.js';
import { platformError } from '../../platform/error-codes.js';
import { highestId } from '../../platform/ids.js';
import { displayKey, nameOf } from '../../platform/storage/keys.js';
import { changeAlbum } from '../albums.js';
import { catalogError } from '../error-codes.js';
import { betweenScans } from '../lease.js';
import { manifestWithout } from '../manifests.js';
import { type AlbumEdits, type AlbumSummary, BATCH, type CatalogStore } from '../store/store.js';
import { type ImportLayout, layOutImport, type PhotoPlace } from './import-layout.js';
import { dropPhotos, isEdited, photoPages, type Renew, unsettleFolders } from './records.js';

const FIELDS = ['name', 'date', 'category'] as const;

function refuse(what: string): never {
  throw platformError('import-overwrites', { what });
}

function refuseLosses(
  request: ImportAlbumsRequest,
  layout: ImportLayout,
  albums: readonly AlbumSummary[],
  chosenIds: ReadonlySet<number>,
): void {
  const named = (path = ''): string => JSON.stringify(displayKey(path));
  const decidedAlbums = new Set(request.decidedAlbumIds);
  const decidedPhotos = new Set(request.decidedPhotoIds);
  const displacedPhotos = new Set(layout.displacedPhotos.map(({ id }) => id));
  for (const album of [...layout.displacedAlbums, ...layout.newAlbums]) {
    const decided = decidedAlbums.has(album.id)
      ? 'has a policy or a share link'
      : 'edits' in album && isEdited(album) && 'was edited';
    if (decided)
      refuse(`album ${album.id} (${named(album.source?.path)}) ${decided}, and would get another id`);
  }
  for (const { id, key } of [...layout.displacedPhotos, ...layout.newPhotos]) {
    if (decidedPhotos.has(id)) refuse(`photo ${id} (${named(key)}) has a policy, and would get another id`);
    if (chosenIds.has(id)) refuse(`the version or the clip of photo ${id} (${named(key)}) was chosen`);
  }
  const imported = new Map(request.albums.map(({ id, source }) => [id, source]));
  for (const { id, source, edits } of albums) {
    const differing = FIELDS.find(
      (field) => edits[field] && imported.has(id) && edits[field] !== imported.get(id)?.[field],
    );
    if (differing) refuse(`the ${differing} of album ${id} (${named(source.path)}) was edited`);
    if (displacedPhotos.has(edits.coverPhotoId ?? 0))
      refuse(`the cover of album ${id} (${named(source.path)}) was chosen`);
  }
}

/** It has no fingerprint, by which a scan knows to adopt it by its path. */
function placeholder({ id, albumId, key }: PhotoPlace): Photo {
  const original = {
    key,
    size: 0,
    modifiedAt: 0,
    storageVersion: '',
    fingerprint: '',
    contentVersion: '',
    pictureDigest: '',
    readWith: '',
  };
  return {
    id,
    albumId,
    filename: nameOf(key),
    original,
    media: null,
    otherFingerprints: [],
    addedAt: 0,
    takenAt: '',
    takenPrecision: 'DATE_PRECISION_UNSPECIFIED',
    sequence: 0,
    versions: [],
    role: 'VERSION_ROLE_UNSPECIFIED',
    versionChosen: false,
    formerIds: [],
    missingSince: 0,
    missing: true,
  };
}

/** What it drops holds no decision, so a scan rebuilds it, and being cut short anywhere loses nothing. */
async function giveIds(store: CatalogStore, layout: ImportLayout, renew: Renew): Promise<void> {
  await store.counters.raise('albums', highestId(layout.newAlbums.map(({ id }) => id)));
  await store.counters.raise('photos', highestId(layout.newPhotos.map(({ id }) => id)));
  await unsettleFolders(store);

  const displaced = new Set(layout.displacedPhotos.map(({ id }) => id));
  for (const id of new Set(layout.displacedPhotos.map(({ albumId }) => albumId))) {
    await renew();
    await changeAlbum(
      store.albums,
      id,
      (album) => album && { ...album, roster: manifestWithout(album.roster, displaced) },
    );
  }
  await dropPhotos(store, [...displaced], renew);
  await store.albums.remove(layout.displacedAlbums.map(({ id }) => id));

  for (const batch of inBatches(layout.newPhotos, BATCH)) {
    await renew();
    await store.photos.put(batch.map(placeholder));
  }
  for (const { id, source, photos } of layout.newAlbums) {
    await renew();
    // Added at time 0: an album that comes from the old site is not new to anyone.
    const album = {
      id,
      edits: {},
      missing: true,
      addedAt: 0,
      roster: Buffer.alloc(0),
      lastPhotoCount: photos.length,
    };
    await changeAlbum(store.albums, id, () => (source ? { ...album, source } : undefined));
  }
}

/** What a scan arrives at by itself is left to the scan, so that it follows a renamed folder. */
async function keepEdits(store: CatalogStore, albums: readonly ImportedAlbum[], renew: Renew): Promise<void> {
  for (const { id, source } of albums) {
    await renew();
    await changeAlbum(store.albums, id, (album) => {
      if (!album || !source) return undefined;
      const fields = FIELDS.filter(
        (field) =>
          source[field] && !album.edits[field] && (album.missing || album.source[field] !== source[field]),
      );
      const edits: AlbumEdits = Object.fromEntries(fields.map((field) => [field, source[field]]));
      return fields.length > 0 ? { ...album, edits: { ...album.edits, ...edits } } : undefined;
    });
  }
}

export function importAlbums(
  store: CatalogStore,
  request: ImportAlbumsRequest,
  announce: () => Promise<void>,
): Promise<ImportAlbumsResponseInit> {
  return betweenScans(
    store.scans,
    async (renew) => {
      const places: PhotoPlace[] = [];
      const chosenIds = new Set<number>();
      for await (const page of photoPages(store, renew)) {
        for (const { id, albumId, original, missing } of page)
          places.push({ id, albumId, key: original?.key ?? '', missing });
        for (const { id } of page.filter(hasChoice)) chosenIds.add(id);
      }
      const albums = await store.albums.summaries();
      const layout = layOutImport(request.albums, albums, places);
      refuseLosses(request, layout, albums, chosenIds);

      const idsInPlace = layout.newAlbums.length + layout.newPhotos.length === 0;
      if (request.step === 'IMPORT_STEP_EDITS' && !idsInPlace) {
        throw catalogError('changed-during-import');
      }
      if (request.step === 'IMPORT_STEP_IDS') await giveIds(store, layout, renew).finally(announce);
      if (request.step === 'IMPORT_STEP_EDITS')
        await keepEdits(store, request.albums, renew).finally(announce);
      return {
        idsInPlace,
        unlistedPhotoIds: layout.unlistedPhotos.map(({ id }) => id),
        unlistedAlbumIds: layout.unlistedPhotos.map(({ albumId }) => albumId),
        absentPhotoIds: layout.absentPhotoIds,
        revision: await store.counters.read('revision'),
      };
    },
    { patient: true },
  );
}
