// An admin's choices for a shot: which version it shows, and whether its motion clip plays. They are kept on
// the photo's record, which a scan rewrites, so they are made between scans.
import type { EditShotRequest, Photo } from '../generated/catalog.js';
import { motionClipOf } from '../media/renditions.js';
import { showingVersion } from '../media/versions.js';
import { platformError } from '../platform/error-codes.js';
import { changeAlbum } from './albums.js';
import { catalogError } from './error-codes.js';
import { betweenScans } from './lease.js';
import { buildManifest } from './manifests.js';
import { folderOfPhoto } from './store/photo-fields.js';
import type { CatalogStore } from './store/store.js';
import { photoPages } from './transfer/records.js';

/** The album's new revision makes gateways read its photos again, and the write makes theirs durable. */
async function reviseAlbum(store: CatalogStore, albumId: number, roster?: Buffer): Promise<void> {
  await changeAlbum(store.albums, albumId, (album) => album && { ...album, roster: roster ?? album.roster });
}

function choose(photo: Photo, contentVersion: string): Photo {
  const showing = showingVersion(photo, contentVersion);
  if (showing.original?.contentVersion !== contentVersion) throw catalogError('version-not-found');
  return { ...showing, versionChosen: true };
}

export function editShot(store: CatalogStore, request: EditShotRequest): Promise<void> {
  const { photoId, contentVersion, clipShown } = request;
  return betweenScans(store.scans, async (renew) => {
    const [before] = await store.photos.get([photoId]);
    if (!before || before.missing) throw platformError('photo-not-found');
    const photo = contentVersion === undefined ? before : choose(before, contentVersion);
    // If this is cut short, the next scan builds the manifest from the record.
    await store.folders.unsettle([folderOfPhoto(photo)]);
    await renew();
    await store.photos.put([{ ...photo, clipShown: clipShown ?? photo.clipShown }]);
    if (photo.original !== before.original) await store.failures.remove([photoId]);
    const roster = await buildManifest(store.photos, photo.albumId);
    await renew();
    await reviseAlbum(store, photo.albumId, roster);
  });
}

/** Leaves alone a clip that an admin has turned off. Gives how many it turned on. */
export function showOlderClips(store: CatalogStore): Promise<number> {
  return betweenScans(store.scans, async (renew) => {
    let count = 0;
    for await (const page of photoPages(store, renew)) {
      const older = page.filter((photo) => photo.clipShown === undefined && motionClipOf(photo));
      if (older.length === 0) continue;
      await store.photos.put(older.map((photo) => ({ ...photo, clipShown: true })));
      for (const id of new Set(older.map(({ albumId }) => albumId))) await reviseAlbum(store, id);
      count += older.length;
    }
    return count;
  });
}
