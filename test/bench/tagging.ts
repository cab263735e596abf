// The benchmark's files have a date and a camera and no more. For the search and the map, their records get
// what a well-kept library has, straight in the catalog. A scan leaves them alone, since no file has changed.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { changeAlbum } from '../../services/catalog/albums.js';
import { openCatalogStore } from '../../services/catalog/store/open.js';
import { gazetteer } from '../../services/media/gazetteer.js';
import { kept, PHOTOS_AN_ALBUM } from './libraries.js';
import { scratchFolder } from './run.js';
import { scannedData } from './vitrine.js';

export const HOME = { latitude: 48.8566, longitude: 2.3522 };
const SYLLABLES = 'ba ce di fo gu ha je ki lo mu na pe ri so tu va we xi yo zu'.split(' ');
const CAMERAS = ['Canon EOS 600D', 'NIKON D750', 'Apple iPhone 12', 'SONY DSC-RX100', 'Google Pixel 7'];
const TRAVEL_TOWNS = 3000;

/** A different word for each number below 160,000. */
export function wordOf(number) {
  const scattered = ((number + 1) * 7919) % 160_000;
  return [1, 20, 400, 8000].map((place) => SYLLABLES[Math.floor(scattered / place) % 20]).join('');
}

/** Numbers from 0 to 1, the same for the same seed. */
export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state ^ (state >>> 15), 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Of one of the largest towns. */
export function positionOf(rank) {
  const { bySize, latitudes, longitudes } = gazetteer();
  return { latitude: latitudes[bySize[rank]], longitude: longitudes[bySize[rank]] };
}

/** Seven photos in ten have a position, half of those near home. Half have keywords, and a fifth a caption. */
function tagged(photo) {
  const [ofAlbum, ofPhoto] = [randomFrom(photo.albumId + 2 ** 30), randomFrom(photo.id)];
  /** Low numbers come far more often, as common words do. */
  const skewed = (random, count) => Math.floor(count ** random()) - 1;
  const centre = ofAlbum() < 0.5 ? HOME : positionOf(Math.floor(ofAlbum() * TRAVEL_TOWNS));
  const topics = Array.from({ length: 8 }, () => wordOf(skewed(ofAlbum, 5000)));
  const company = Array.from({ length: 4 }, () => skewed(ofAlbum, 300));
  const near = (degrees) => degrees + (ofPhoto() - 0.5) * 0.2;
  const some = (items, share) => (ofPhoto() < share ? items.filter(() => ofPhoto() < 0.4) : []);
  const media = {
    ...photo.media,
    camera: CAMERAS[Math.floor(ofAlbum() * CAMERAS.length)],
    position: ofPhoto() < 0.7 ? { latitude: near(centre.latitude), longitude: near(centre.longitude) } : null,
    keywords: some(topics, 0.5),
    people: some(company, 0.3).map((person) => `${wordOf(100_000 + person)} ${wordOf(110_000 + person)}`),
    caption:
      ofPhoto() < 0.2 ? Array.from({ length: 6 }, () => wordOf(skewed(ofPhoto, 30_000))).join(' ') : '',
  };
  return { ...photo, media };
}

/** A new data folder in which the library is scanned, shared and tagged. */
export async function taggedData(library) {
  const folder = await kept(`tagged-${library.name}`, async (made) => {
    cpSync(await scannedData(library), join(made, 'data'), { recursive: true });
    const store = await openCatalogStore({ kind: 'sqlite', folder: join(made, 'data') });
    for (const { id } of await store.albums.revisions()) {
      await store.photos.put((await store.photos.page({ albumId: id }, 0, PHOTOS_AN_ALBUM)).map(tagged));
      await changeAlbum(store.albums, id, (album) => album);
    }
    await store.close();
  });
  const data = scratchFolder();
  cpSync(join(folder, 'data'), data, { recursive: true });
  return data;
}
