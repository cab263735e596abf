import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../services/platform/package-files.js';
import { DAY_MS } from '../../services/platform/time.js';
import { removeFolder } from '../support/files.js';
import { stamped, template } from './photos.js';

export const KEPT = packageFile('.cache/bench');
export const PHOTOS_AN_ALBUM = 200;
/** Where a section puts photos that arrive later. It is no part of a kept library. */
export const INCOMING = 'incoming';

const TEMPLATES = 8;

/** Under 4 KiB, so that a million take 4 GB of disk. */
const SMALL = {
  width: 192,
  height: 144,
  quality: 70,
  layers: [
    [48, 160],
    [6, 40],
  ],
};

/** 200 of these make 430 MB. */
const CAMERA = {
  width: 4000,
  height: 3000,
  quality: 90,
  layers: [
    [400, 160],
    [40, 50],
    [8, 16],
    [1, 16.4],
  ],
};

/** Android phones name sRGB in their files, and iPhones Display P3. */
export const PHONE = { ...CAMERA, width: 4032, height: 3024, profiles: ['sRGB', 'Display P3'] };

const LIBRARIES = {
  small: { albums: 50, picture: SMALL },
  usual: { albums: 500, picture: SMALL },
  million: { albums: 5000, picture: SMALL },
  // On a day of their own, or a scan would take them for edited copies of hidden photos.
  camera: { first: 10_000, albums: 1, picture: CAMERA },
  phones: { albums: 10, picture: PHONE },
};

/** Makes a folder the first time. One whose making was cut short is made again. */
export async function kept(name, fill) {
  const folder = join(KEPT, name);
  if (existsSync(join(folder, 'complete'))) return folder;
  console.error(`Making ${folder}`);
  removeFolder(folder);
  mkdirSync(folder, { recursive: true });
  await fill(folder);
  writeFileSync(join(folder, 'complete'), '');
  return folder;
}

export function templatesOf(picture = SMALL) {
  return Promise.all(Array.from({ length: TEMPLATES }, (_, index) => template(picture, index + 1)));
}

/** Writes albums named as `2005/01_31_Album 30`, a day apart. */
export async function writeAlbums(root, { first = 0, albums, picture = SMALL }) {
  const templates = await templatesOf(picture);
  for (let album = first; album < first + albums; album++) {
    const day = Date.UTC(2005, 0, 1) + album * DAY_MS;
    const [year, month, date] = new Date(day).toISOString().slice(0, 10).split('-');
    const folder = join(root, year, `${month}_${date}_Album ${album}`);
    mkdirSync(folder, { recursive: true });
    for (let photo = 0; photo < PHOTOS_AN_ALBUM; photo++) {
      const takenAt = new Date(day + (8 * 60 + photo) * 60_000);
      const bytes = stamped(templates[photo % TEMPLATES], takenAt, album * PHOTOS_AN_ALBUM + photo);
      writeFileSync(join(folder, `IMG_${String(photo).padStart(4, '0')}.jpg`), bytes);
    }
  }
}

export async function library(name) {
  const { albums } = LIBRARIES[name];
  const folder = await kept(`library-${name}`, (made) => writeAlbums(join(made, 'photos'), LIBRARIES[name]));
  const root = join(folder, 'photos');
  removeFolder(join(root, INCOMING));
  return { name, root, albums, photos: albums * PHOTOS_AN_ALBUM };
}

/** The keys of a library's files, in order. */
export function keysOf({ root }) {
  return readdirSync(root, { recursive: true })
    .filter((key) => key.endsWith('.jpg'))
    .sort();
}

/** Reads every file, so that a scan measures the program and not the disk. */
export function fillPageCache(photos) {
  for (const key of keysOf(photos)) readFileSync(join(photos.root, key));
}

/** Makes an album of `count` of the 12-megapixel photos, without copying them. They repeat after 200. */
export async function linkCameraAlbum(folder, count, first = 0) {
  const camera = await library('camera');
  const keys = keysOf(camera);
  mkdirSync(folder, { recursive: true });
  for (let index = first; index < first + count; index++) {
    linkSync(join(camera.root, keys[index % keys.length]), join(folder, `DSC_${1000 + index}.jpg`));
  }
}
