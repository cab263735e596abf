import { join } from 'node:path';
import { loadSettings } from '../../platform/settings/load.js';
import { dataFolderOf, demoFolderOf } from '../data-folder.js';
import { type AllSettings, allSettings } from '../settings.js';
import { type StandaloneSettings, withPlaces } from '../standalone-places.js';

/**
 * The demo has a data folder of its own, and takes over only how it is reached. A database, a cache or
 * patterns that are set belong to a real gallery.
 */
export function demoSettings(given: AllSettings): StandaloneSettings & { demoPhotos: string } {
  const { GALLERY_HOST, GALLERY_PORT, GALLERY_URL, GALLERY_API_TOKEN, GALLERY_LOG_LEVEL } = given;
  const data = demoFolderOf(dataFolderOf(given));
  const demoPhotos = join(data, 'photos');
  const defaults = loadSettings(allSettings, { GALLERY_DATA: data, GALLERY_TITLE: 'Vitrine demo' });
  const settings = {
    ...defaults,
    GALLERY_HOST,
    GALLERY_PORT,
    GALLERY_URL,
    GALLERY_API_TOKEN,
    GALLERY_LOG_LEVEL,
  };
  return { ...withPlaces(settings, { kind: 'folder', path: demoPhotos }), demoPhotos };
}
