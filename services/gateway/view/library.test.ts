import fc from 'fast-check';
import { packManifest } from '../../media/manifest.js';
import { Library } from './library.js';

/** On both sides of the index's pages. */
const PHOTO_IDS = [1, 2, 3, 4095, 4096, 4097, 9000, 2 ** 32 - 1];
const ALBUM_IDS = [1, 2, 3];

/** For each photo its album, or 0 for none. */
const placements = fc.array(fc.constantFrom(0, ...ALBUM_IDS), {
  minLength: PHOTO_IDS.length,
  maxLength: PHOTO_IDS.length,
});

/** As the gateway does, it keeps the albums that have not changed. */
function following(library, homes) {
  const albums = ALBUM_IDS.flatMap((id) => {
    const ids = PHOTO_IDS.filter((_, index) => homes[index] === id);
    const roster = packManifest(ids.map((photoId) => ({ id: photoId, contentVersion: '' })));
    const known = library.byId.get(id);
    if (ids.length === 0) return [];
    return known?.roster.equals(roster) ? known : { id, name: '', date: '2023-01-31', roster };
  });
  return new Library(library.revision + 1, albums, library);
}

test('finds each photo where it is now, and leaves earlier libraries as they were', () => {
  fc.assert(
    fc.property(fc.array(placements, { maxLength: 8 }), (history) => {
      let latest = new Library(0, []);
      const libraries = history.map((homes) => (latest = following(latest, homes)));
      libraries.forEach((library, step) => {
        const found = PHOTO_IDS.map((id) => library.find(id));
        expect(found.map((place) => place && [place.album.id, place.entry.id])).toEqual(
          history[step].map((home, index) => (home === 0 ? undefined : [home, PHOTO_IDS[index]])),
        );
      });
    }),
  );
});

test('albums are newest first, and those of one date in falling natural order', () => {
  const album = (name, index) => ({ id: index + 1, name, date: '2023-01-31', roster: Buffer.alloc(0) });
  const albums = [
    ...['Box 2', 'Box 10', 'Attic', 'Box 1'].map(album),
    { ...album('A', 9), date: '2023-02-01' },
  ];
  expect(new Library(1, albums).albums.map(({ name }) => name)).toEqual([
    'A',
    'Box 10',
    'Box 2',
    'Box 1',
    'Attic',
  ]);
});
