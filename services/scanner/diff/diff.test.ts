import { indexBy } from '../../platform/index-by.js';
import { folderOf, nameOf } from '../../platform/storage/keys.js';
import { diff, isTooManyMissing } from './diff.js';
import { findPairs } from './pairs.js';
import { Guards, HIDDEN } from './precautions.js';

/**
 * `A/1.jpg=x` is a file with the content x. In `x2`, the 2 is another storage version of the same fingerprint.
 * Those with an @ were taken at one moment, by the camera that follows it.
 */
function file(text) {
  const [key, contentVersion, shot = ''] = text.replace('@', '@10:00 ').split(/[=@]/);
  return {
    folder: folderOf(key),
    name: nameOf(key),
    fingerprint: contentVersion[0],
    contentVersion,
    shot,
    otherFingerprints: [],
  };
}

/** Albums and photos go by their old paths. Gives what each folder and file becomes. */
function compare(before, after, { policies = {}, missing = [] } = {}) {
  const known = before.split(' ').map((text) => {
    const traits = file(text);
    const id = text.split('=')[0];
    return {
      ...traits,
      id,
      albumId: traits.folder,
      missing: missing.includes(id) || missing.includes(traits.folder),
    };
  });
  const albums = Array.from(
    indexBy(known, ({ folder }) => [folder]),
    ([path, photos]) => ({
      id: path,
      source: { path, category: '' },
      missing: missing.includes(path),
      photoCount: 0,
      lastPhotoCount: photos.length,
    }),
  );
  const groups = Array.from(
    indexBy(after.split(' ').map(file), ({ folder }) => [folder]),
    ([path, files]) => ({ path, category: '', files }),
  );
  const guards = new Guards(
    known.flatMap((photo) => (photo.id in policies ? { ...photo, policy: policies[photo.id] } : [])),
  );
  const { albumOf, doubtful, matches, precautions } = diff({
    groups,
    known,
    albums,
    settled: new Set(),
    guards,
  });
  return Object.fromEntries(
    groups.flatMap((group) => [
      [group.path, albumOf.get(group)?.id ?? (doubtful.has(group) ? 'doubtful' : 'new')],
      ...group.files.map((each) => [
        `${each.folder}/${each.name}`,
        [matches.get(each)?.photo.id ?? 'new', precautions.get(each)?.kind].filter(Boolean).join(' '),
      ]),
    ]),
  );
}

test.each([
  ['a rename with one more photo', 'A/1=a A/2=b', 'B/1=a B/2=b B/3=c', { B: 'A' }],
  ['a rename with an edit', 'A/1=a A/2=b A/3=c', 'B/1=a B/2=b B/3=z', { B: 'A', 'B/3': 'A/3' }],
  ['a few photos among many others', 'A/1=a', 'B/1=a B/2=b B/3=c', { B: 'doubtful', 'B/1': 'A/1' }],
  ['two albums poured into a new folder', 'A/1=a A/2=b B/3=c', 'C/1=a C/2=b C/3=c', { C: 'doubtful' }],
  ['one poured into another', 'A/1=a B/2=b B/3=c', 'A/1=a A/2=b A/3=c', { A: 'A' }],
  ['most moved to a folder beneath', 'A/1=a A/2=b A/3=c', 'A/1=a A/x/2=b A/x/3=c', { A: 'A', 'A/x': 'new' }],
  ['every photo saved anew', 'A/1=a A/2=b', 'A/1=y A/2=z', { A: 'A', 'A/1': 'A/1' }],
  ['one taking the place of another', 'A/1=a B/1=b', 'A/1=b', { A: 'B', 'A/1': 'B/1' }],
  [
    'a selection renamed with its source',
    'A/1=a A/2=b A/3=c B/1=a B/2=b',
    'C/1=a C/2=b C/3=c D/1=a D/2=b',
    { C: 'A', D: 'B', 'D/1': 'B/1' },
  ],
  [
    'a swap of two that share a photo',
    'A/1=a A/2=b A/3=c B/1=a B/2=d B/3=e',
    'B/1=a B/2=b B/3=c A/1=a A/2=d A/3=e',
    { A: 'B', B: 'A', 'B/1': 'A/1' },
  ],
  ['two alike, both renamed', 'A/1=a B/1=a', 'C/1=a D/1=a', { C: 'doubtful', D: 'doubtful' }],
  ['two alike, both moved', 'A/1=a B/1=a', 'x/B/1=a x/A/1=a', { 'x/A': 'A', 'x/B': 'B' }],
])('albums: %s', (_about, before, after, expected) => {
  expect(compare(before, after)).toMatchObject(expected);
});

test.each([
  ['an edit beside its backup', 'A/h=h', 'A/h=z A/backup=h', { 'A/backup': 'A/h', 'A/h': 'new hide' }],
  ['a copy over an open photo', 'A/h=h A/1=a', 'A/h=h A/1=h2', { 'A/1': 'A/1 hide' }],
  ['a rename over an open photo', 'A/h=h A/1=a', 'A/1=h', { 'A/1': 'A/h' }],
  ['an open twin that is renamed alone', 'A/h=h A/1=h', 'A/h=h A/x=h', { 'A/x': 'A/1' }],
  [
    'a swap with a redacted copy of the same head',
    'A/h=h A/1=h2',
    'A/h=h2 A/1=h',
    { 'A/1': 'A/h', 'A/h': 'A/1' },
  ],
  ['a whole folder of twins touched', 'A/h=h A/1=h2', 'A/h=h3 A/1=h4', { 'A/h': 'A/h', 'A/1': 'A/1' }],
  [
    'an edit under a new name, with a copy elsewhere',
    'A/h=h@ A/1=a',
    'A/1=a A/e=z@ B/h=h@',
    { 'A/e': 'new hide' },
  ],
  ['an edited copy', 'A/h=h@camera', 'A/h=h@camera B/e=z@camera', { 'B/e': 'new hide' }],
  ['prints of one date', 'A/h=h@', 'A/h=h@ A/1=a@ A/h-edit=z@', { 'A/1': 'new', 'A/h-edit': 'new hide' }],
  [
    'more frames of its burst',
    'A/h1=h@camera',
    'A/h1=h@camera A/h2=a@camera A/h1(1)=z@camera',
    { 'A/h2': 'new', 'A/h1(1)': 'new hide' },
  ],
  [
    'a copy of another frame',
    'A/h=h@camera A/1=a@camera',
    'A/h=h@camera A/1=a@camera A/best=a2@camera',
    { 'A/best': 'new' },
  ],
  ['the next number, where it has gone', 'A/h1=h@camera', 'A/h2=z@camera', { 'A/h2': 'new hide' }],
  ['an unrelated new photo', 'A/h=h', 'A/h=h A/1=a', { 'A/1': 'new' }],
])('a hidden photo: %s', (_about, before, after, expected) => {
  expect(compare(before, after, { policies: { 'A/h': HIDDEN, 'A/h1': HIDDEN } })).toMatchObject(expected);
});

test('where hidden and open twins are both renamed, both are hidden', () => {
  const found = compare('A/1=h A/h=h', 'A/x=h A/y=h', { policies: { 'A/h': HIDDEN } });
  expect([found['A/x'], found['A/y']].sort()).toEqual(['A/1 hide', 'A/h']);
});

test("a missing photo's public policy does not pass to another picture of its name", () => {
  const options = { policies: { 'A/1': 'public' }, missing: ['A/1'] };
  expect(compare('A/1=a A/2=b', 'A/1=z A/2=b', options)['A/1']).toBe('new hide');
});

test('a hidden RAW file stays hidden when its JPEG arrives', () => {
  expect(compare('A/1.CR2=a', 'A/1.jpg=b', { policies: { 'A/1.CR2': HIDDEN } })['A/1.jpg']).toBe('A/1.CR2');
});

test.each([
  [0, 0, false],
  [1, 1, true],
  [20, 21, false],
  [21, 84, false],
  [21, 83, true],
])('%i missing of %i is too many: %s', (missing, total, expected) =>
  expect(isTooManyMissing(missing, total)).toBe(expected),
);

test('a RAW file and a Live Photo clip are paired with their picture, and other videos are not', () => {
  const still = (name, media) => ({
    name,
    media: { kind: 'MEDIA_KIND_IMAGE', raw: false, livePhotoId: '', ...media },
  });
  const clip = (name, media) =>
    still(name, { kind: 'MEDIA_KIND_VIDEO', contentType: 'video/quicktime', durationSeconds: 3, ...media });
  const pairs = findPairs([
    ...[still('1.CR2', { raw: true }), still('1.jpg'), still('alone.NEF', { raw: true })],
    ...[still('2.HEIC', { livePhotoId: 'x' }), clip('renamed.MOV', { livePhotoId: 'x' })],
    ...[still('3.jpg'), clip('3.mov'), still('4.jpg'), clip('4.mov', { durationSeconds: 60 })],
    ...[
      still('5.jpg', { livePhotoId: 'y' }),
      clip('5.mov', { livePhotoId: 'z' }),
      still('5.png', { livePhotoId: 'y' }),
    ],
  ]);
  expect(Array.from(pairs, (pair) => pair.map(({ name }) => name).join(' '))).toEqual([
    '1.CR2 1.jpg',
    'renamed.MOV 2.HEIC',
    '3.mov 3.jpg',
  ]);
});
