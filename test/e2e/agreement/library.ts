import fc from 'fast-check';
import { list, withSegments, xmp, xmpSegment } from '../../support/media/containers.js';
import { plain } from '../../support/media/pixels.js';

/** Every name and text has one of these in it, so a page that tells of something is easily caught. */
const WORDS = ['amber', 'birch', 'coral', 'delta', 'ember', 'flint', 'grove', 'hazel', 'ivory'];
const PER_ALBUM = 2;

/** Each photo was taken in a town of its own. */
const POSITIONS = [
  [45.757, 4.832],
  [35.011, 135.768],
  [43.604, 1.444],
  [47.322, 5.041],
  [47.071, 15.439],
  [60.391, 5.322],
  [50.064, 19.945],
  [30.044, 31.235],
  [48.573, 7.752],
  [26.912, 75.787],
  [41.715, 44.827],
  [58.377, 26.729],
  [51.054, 3.717],
  [45.438, 10.991],
  [43.061, 141.354],
  [43.238, 76.889],
  [36.806, 10.181],
  [65.012, 25.465],
];

const depthOf = (shape, index) => (index < 0 ? 0 : 1 + depthOf(shape, shape[index].parent));
const hasFolders = (shape, index) => shape.some(({ parent }) => parent === index);

/** For each folder, the earlier one that it is in, or -1. A folder with none in it has photos in any case. */
export const shapes = fc
  .tuple(
    ...WORDS.map((_, index) =>
      fc.record({ parent: fc.integer({ min: -1, max: index - 1 }), photos: fc.boolean() }),
    ),
  )
  .filter((shape) => {
    const holders = shape.filter((_, index) => hasFolders(shape, index));
    const isDeep = shape.some((_, index) => depthOf(shape, index) >= 4);
    return isDeep && holders.some(({ photos }) => photos) && holders.some(({ photos }) => !photos);
  });

const millionths = (degrees) => Math.round(degrees * 1e6);

/** Whether a file has the number that stands for a photo's latitude, in either byte order. */
export function holdsPosition(bytes, { latitude }) {
  const number = Buffer.alloc(4);
  number.writeUInt32BE(millionths(latitude));
  return bytes.includes(number) || bytes.includes(number.reverse());
}

async function newPhoto(album, n) {
  const word = WORDS[album.index] + 'xz'[n];
  const [latitude, longitude] = POSITIONS[album.index * PER_ALBUM + n];
  const labels = { person: `Person${word}`, keyword: `Topic${word}`, camera: `Model${word}` };
  const caption = `sunny caption${word}`;
  const [GPSLatitude, GPSLongitude] = [latitude, longitude].map(
    (each) => `${millionths(each)}/1000000 0/1 0/1`,
  );
  const picture = plain('#4488cc', 64, 48).withExif({
    IFD0: { ImageDescription: caption, Model: labels.camera },
    IFD2: { DateTimeOriginal: `${album.year}:06:01 1${n}:00:00` },
    IFD3: { GPSLatitudeRef: 'N', GPSLatitude, GPSLongitudeRef: 'E', GPSLongitude },
  });
  const tags = list('dc:subject', 'Bag', labels.keyword) + list('ext:PersonInImage', 'Bag', labels.person);
  const names = { ext: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/' };
  const bytes = withSegments(await picture.jpeg().toBuffer(), xmpSegment(xmp(tags, '', names)));
  return { album, word, filename: `file${word}.jpg`, caption, labels, latitude, longitude, bytes };
}

/** The albums, newest first, with the collections and photos of a shape, and the files that hold them. */
export async function newLibrary(shape) {
  const albums = [];
  const collections = [];
  for (const [index, folder] of shape.entries()) {
    const isCollection = hasFolders(shape, index);
    const isAlbum = folder.photos || !isCollection;
    const [word, year] = [WORDS[index], 2020 - index];
    const parent = collections.find((each) => each.index === folder.parent);
    const path =
      (parent ? `${parent.path}/` : '') + (isAlbum ? `${year}-06-01 Folio${word}` : `Shelf${word}`);
    const collection = isCollection && { kind: 'collection', index, path, parent, name: `Shelf${word}` };
    const album = isAlbum && { kind: 'album', index, path, year, name: `Folio${word}` };
    if (collection) collections.push(Object.assign(collection, { description: `About${word}`, album }));
    if (album) albums.push(Object.assign(album, { parent: collection || parent }));
  }
  for (const album of albums)
    album.photos = await Promise.all(Array.from({ length: PER_ALBUM }, (_, n) => newPhoto(album, n)));
  const photos = albums.flatMap((album) => album.photos);
  const files = Object.fromEntries(
    photos.map(({ album, filename, bytes }) => [`${album.path}/${filename}`, bytes]),
  );
  return { albums, collections, photos, files };
}

/** Learns the ids and towns. A collection that is also an album gets a name apart from the album's. */
export async function settle(gallery, library) {
  const { admin } = gallery;
  await gallery.scan();
  const { collections } = await admin.api('GET', '/collections');
  for (const collection of library.collections) {
    const { name, description, album, path } = collection;
    collection.id = collections.find((each) => each.path === path).id;
    await admin.api('PATCH', `/collections/${collection.id}`, { description, ...(album && { name }) });
  }
  for (const album of library.albums) {
    const found = await gallery.album(album.path);
    album.id = found.id;
    for (const photo of album.photos) {
      const { id, place } = found.photos[photo.filename];
      Object.assign(photo, { id, town: place.town });
      expect(holdsPosition(photo.bytes, photo)).toBe(true);
    }
  }
}
