import { isAbsolute } from 'node:path';
import type { ServiceName } from '../../platform/rpc/contracts.js';
import { dataFolderOf, lastPhotos } from '../data-folder.js';
import { readServiceSettings } from '../service-settings.js';
import { allSettings, readSettings } from '../settings.js';
import { refuseMisplacedBackups, refuseOverlaps, withPlaces } from '../standalone-places.js';
import type { Check } from './check.js';
import { galleryChecks, peerChecks, readinessChecks } from './gallery-checks.js';
import { mailChecks } from './mail-checks.js';
import { ffmpegCheck, serverChecks } from './server-checks.js';
import { storageChecks } from './storage-checks.js';

const NO_PHOTOS: Check = {
  name: 'Photos',
  optional: true,
  run: () => Promise.reject(new Error('None are named: give their folder, or set GALLERY_PHOTO_STORAGE.')),
};

/** In a service's pod or container, which has only that service's keys and may reach only what it calls. */
export function checksOfService(name: ServiceName): Check[] {
  const settings = readServiceSettings(name);
  refuseMisplacedBackups(settings);
  const callsApi = name === 'gateway' && settings.GALLERY_API_TOKEN;
  return [
    ...storageChecks(settings, name === 'resizer' || name === 'export'),
    ...serverChecks(settings),
    ...(name === 'resizer' ? [ffmpegCheck(settings)] : []),
    ...mailChecks(settings),
    ...peerChecks(settings, name),
    ...readinessChecks(settings, name),
    ...(callsApi ? galleryChecks(undefined, false) : []),
  ];
}

/** Anywhere else: beside `vitrine serve`, before its first start, or on a machine that only calls a gallery. */
export function checksOfGallery(photos: string | undefined, data: string | undefined): Check[] {
  const given = readSettings(allSettings, { GALLERY_PHOTO_STORAGE: photos, GALLERY_DATA: data });
  const isElsewhere = (given.GALLERY_API_URL ?? given.GALLERY_URL) && given.GALLERY_API_TOKEN && !data;
  const remembered = lastPhotos(dataFolderOf(given));
  // A bucket would need the keys that the gallery was started with.
  const place =
    given.GALLERY_PHOTO_STORAGE ??
    (remembered && isAbsolute(remembered) ? ({ kind: 'folder', path: remembered } as const) : undefined);
  const servers = [...serverChecks(given), ...mailChecks(given), ...peerChecks(given, 'gateway')];
  if (isElsewhere && !given.GALLERY_PHOTO_STORAGE && !(place && given.GALLERY_DATA))
    return [...servers, ...galleryChecks(data, false)];
  if (!place) return [NO_PHOTOS, ...servers, ffmpegCheck(given), ...galleryChecks(data, true)];

  // With a catalog elsewhere this is a service, which keeps no backups in a data folder.
  const ownBackups = given.GALLERY_CATALOG_ADDRESS
    ? { GALLERY_BACKUP_STORAGE: given.GALLERY_BACKUP_STORAGE }
    : {};
  const settings = { ...withPlaces(given, place), ...ownBackups };
  // Before anything is written, which must never be among the photos.
  refuseOverlaps(settings);
  refuseMisplacedBackups({ ...given, GALLERY_PHOTO_STORAGE: place });
  return [...storageChecks(settings, true), ...servers, ffmpegCheck(given), ...galleryChecks(data, true)];
}
