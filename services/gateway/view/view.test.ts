import { packManifest } from '../../media/manifest.js';
import { CollectionTree } from './collection-tree.js';
import { Library } from './library.js';
import { ScopeSets } from '../../media/scope-sets.js';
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

test('two scopes with ids of their own never share a cache key, however alike', () => {
  expect(cacheKey([open], new ScopeSets(given))).not.toBe(cacheKey([open]));
});

describe('in a tree', () => {
  const inTree = [{ ...open, source: { path: 'Kids/Emma/2018' } }];
  const knowing = new ScopeSets({ ...given, collectionIds: [2, 4] });
  const [kids, emma] = [
    { id: 1, path: 'Kids', name: 'Kids' },
    { id: 2, path: 'Kids/Emma', name: 'Emma' },
  ];
  const keyOf = (collections) =>
    new View({ scope: knowing }, new Library(1, inTree, undefined, new CollectionTree('', collections)))
      .cacheKey;

  test.each([
    ['an unknown collection is renamed', true, [{ ...kids, name: 'Children' }, emma]],
    ['a known one with no album that opens comes', true, [kids, emma, { id: 4, path: 'Kids/Leo' }]],
    ['a known one gets a hidden cover', true, [kids, { ...emma, coverPhotoId: 30 }]],
    ['it gets a visible cover', false, [kids, { ...emma, coverPhotoId: 10 }]],
    ['it is renamed', false, [kids, { ...emma, name: 'Em' }]],
    ['it is described', false, [kids, { ...emma, description: 'Our first' }]],
    ['it goes missing', false, [kids, { ...emma, missing: true }]],
  ])('when %s, the cache key stays: %s', (_change, stays, collections) => {
    expect(keyOf(collections) === keyOf([kids, emma])).toBe(stays);
  });
});
