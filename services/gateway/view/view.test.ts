import { packManifest } from '../../media/manifest.js';
import { Library } from './library.js';
import { ScopeSets } from './scope-sets.js';
import { View } from './view.js';

const album = (id, revision, photoIds) => ({
  id,
  revision,
  name: '',
  date: '2023-01-31',
  roster: packManifest(photoIds.map((photoId) => ({ id: photoId, contentVersion: '' }))),
});
const [open, holder, closed] = [album(1, 1, [10]), album(2, 1, [20]), album(3, 1, [30])];
const given = { albumIds: [1], inheritedAlbumIds: [1], ownPolicyPhotoIds: [20], visiblePhotoIds: [20] };
const scope = new ScopeSets(given);
const cacheKey = (albums, of = scope) => new View({ scope: of }, new Library(1, albums)).cacheKey;

test.each([
  ['a private album is added', true, [open, holder, closed, album(4, 1, [40])]],
  ['a private album changes', true, [open, holder, album(3, 2, [31])]],
  ['an album that opens changes', false, [album(1, 2, [10]), holder, closed]],
  ['an album that opens goes', false, [holder, closed]],
  ['the album of a single visible photo changes', false, [open, album(2, 2, [20]), closed]],
  ['that photo goes', false, [open, closed]],
])('when %s, the cache key stays: %s', (_change, stays, albums) => {
  expect(cacheKey(albums) === cacheKey([open, holder, closed])).toBe(stays);
});

test('two answers of access never share a cache key, however alike', () => {
  expect(cacheKey([open], new ScopeSets(given))).not.toBe(cacheKey([open]));
});
