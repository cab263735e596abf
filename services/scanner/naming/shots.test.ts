import fc from 'fast-check';
import { groupShots, shotStemOf } from './shots.js';

const NOON = '2021-04-03T12:00:00';
const TYPES = { heic: 'image/heic', mov: 'video/quicktime', mp4: 'video/mp4', mp: 'video/mp4' };

/** A file of the kind that its extension says, taken at noon. A video lasts three seconds. */
function file(name, media = {}) {
  const extension = name.split('.').at(-1).toLowerCase();
  const contentType = TYPES[extension] ?? 'image/jpeg';
  const video = contentType.startsWith('video');
  return {
    name,
    media: {
      kind: video ? 'MEDIA_KIND_VIDEO' : 'MEDIA_KIND_IMAGE',
      contentType,
      raw: ['cr2', 'nef', 'dng'].includes(extension),
      durationSeconds: video ? 3 : 0,
      livePhotoId: '',
      capturedAt: NOON,
      capturedFrom: 'CAPTURE_SOURCE_UNSPECIFIED',
      capturedPrecision: 'DATE_PRECISION_SECOND',
      ...media,
    },
  };
}
const at = (capturedAt, from = 'UNSPECIFIED') => ({ capturedAt, capturedFrom: `CAPTURE_SOURCE_${from}` });
const UNDATED = at('');

/** Each shot as its shown file, then `role:name` for the others. */
const shotsOf = (...files) =>
  groupShots(files.map((each) => (typeof each === 'string' ? file(each) : each))).map(({ shown, others }) =>
    [shown.name, ...others.map(({ file, role }) => `${role.slice(13).toLowerCase()}:${file.name}`)].join(
      ' | ',
    ),
  );

const LONG = 'Screenshot_20210403-120000_Samsung Internet';

test.each([
  'IMG_E0200.JPG | original:IMG_0200.HEIC',
  'IMG_E0200.JPG | original:IMG_O0200.JPG',
  'ABCDE0200.JPG | original:ABCD0200.JPG',
  'IMG_E0300.MOV | original:IMG_0300.MOV',
  'IMG_E0200.HEIC | original:IMG_0200.HEIC | motion:IMG_E0200.MOV | original:IMG_0200.MOV',
  'IMG_0200.HEIC | motion:IMG_0200_HEVC.MOV',
  'IMG_0200.HEIC | motion:IMG_0200-live.mov',
  'IMG_0200.HEIC | motion:IMG_0200.MP4',
  'IMG_0200.JPG | original:IMG_0200.HEIC',
  ...['edited', 'bearbeitet', 'modifié', 'modifie\u0301', 'ha editado', '編集済み', 'edytowane'].map(
    (word) => `a-${word}.jpg | original:a.jpg`,
  ),
  'IMG_1-edited(1).jpg | original:IMG_1(1).jpg',
  `${LONG}-edi.jpg | original:${LONG}.jpg`,
  `${LONG}-bea(1).jpg | original:${LONG}(1).jpg`,
  'DSC_1-Edit-2.tif | edit:DSC_1-Edit.tif | original:DSC_1.jpg | raw:DSC_1.NEF',
  'DSC_1-Edit.tif | raw:DSC_1.NEF',
  'IMG_1.CR2.jpg | raw:img_1.cr2',
  'IMG_1~3.jpg | edit:IMG_1~2.jpg | original:IMG_1.jpg',
  'a.jpg | original:a.sync-conflict-20230131-191243-ABCDEFG.jpg',
  'a.jpg | original:a (conflicted copy 2023-01-31 191243).jpg',
  'MVIMG_20190506_121500.jpg | raw:IMG_20190506_121500.dng | motion:MVIMG_20190506_121500.MP4',
  'PXL_20230506_101112345.MP.jpg | raw:PXL_20230506_101112345.dng | motion:PXL_20230506_101112345.MP',
  'PXL_20240504_080000000.RAW-01.MP.COVER.jpg | raw:PXL_20240504_080000000.RAW-02.ORIGINAL.dng',
  'PXL_20240504_080000000.RAW-01.COVER~2.jpg | original:PXL_20240504_080000000.RAW-01.COVER.jpg',
  'PXL_20240504_080000000.PORTRAIT.jpg | original:PXL_20240504_080000000.PORTRAIT.ORIGINAL.jpg',
  'PXL_20240504_080000000.VB-02.MAIN.mp4 | original:PXL_20240504_080000000.VB-01.COVER.mp4',
  '00100lrPORTRAIT_00100_BURST20200418222652648_COVER.jpg | original:00000PORTRAIT_00000_BURST20200418222652648.jpg',
])('one shot: %s', (shot) => {
  const names = shot.split(/ \| \w+:/);
  expect(shotsOf(...names)).toEqual([shot]);
  expect(shotsOf(...names.toReversed())).toEqual([shot]);
  expect(new Set(names.map(shotStemOf)).size).toBe(1);
});

test.each([
  ['picture.jpg', 'picture(1).jpg'],
  ['IMG_1(1).jpg', 'IMG_1-edited.jpg'],
  ['a.jpg', 'A.jpg'],
  ['1.jpg', '1.png'],
  ['a.mov', 'a.mp4'],
  ['plan.jpg', 'plan-b.jpg'],
  ['HOLIDA~1.JPG', 'HOLIDA~2.JPG'],
  ['wedding-edited-2.jpg', 'wedding-edited-3.jpg'],
  [file('box1-edit-2.jpg', UNDATED), file('box1-edit-3.jpg', UNDATED)],
  ['house2019.jpg', 'hous2019.jpg'],
  ['20231207_101605_001.jpg', '20231207_101605_002.jpg'],
  ['IMG_20180914_094602055_BURST000_COVER.jpg', 'IMG_20180914_094602055_BURST001.jpg'],
  ['4.jpg', file('4.mov', { durationSeconds: 60 })],
  ['20230506_130000.jpg', file('20230506_130000.mp4', { durationSeconds: 60 })],
  ['5.jpg', file('5.mp4', UNDATED)],
  [file('5.jpg', { livePhotoId: 'y' }), file('5.mov', { livePhotoId: 'z' })],
  ['IMG_0500.JPG', file('IMG_0500.MOV', { ...at('2024-09-01T15:00:00', 'UTC'), livePhotoId: 'z' })],
  ['IMG_0500.JPG', file('IMG_0500.MOV', at('2021-04-03T14:07:00', 'UTC'))],
  ['IMG_0600.JPG', file('IMG_0600.DNG', at('2024-05-04T10:00:00'))],
  ['IMG_0600.JPG', file('IMG_0600.DNG', at('2021-04-03T15:00:00'))],
  ['IMG_0200.JPG', file('IMG_E0200.JPG', at('2024-05-04T10:00:00'))],
])('two shots: %j and %j', (a, b) => {
  expect(shotsOf(a, b)).toEqual([a.name ?? a, b.name ?? b]);
});

test.each([
  ['a clip in UTC', file('1.mp4', at('2021-04-03T06:15:02', 'UTC'))],
  ['a QuickTime clip with no date', file('1.mov', UNDATED)],
  ['a RAW file with no date', file('1.CR2', UNDATED)],
  ['a RAW file stamped seconds earlier', file('1.dng', at('2021-04-03T11:59:52'))],
  ['a RAW file whose sidecar puts the clock right', file('1.dng', at('2021-04-03T13:07:00', 'SIDECAR'))],
  ['an edit that lost its date', file('1-edited.jpg', UNDATED)],
  ['an edit that tells when it was saved', file('1-edited.jpg', at('2024-01-01T09:00:00', 'DIGITISED'))],
])('%s is a version of its namesake', (_about, other) => {
  expect(shotsOf('1.jpg', other)).toHaveLength(1);
});

test("a Live Photo's clip is found by its identifier, and a namesake comes first", () => {
  const live = (name) => file(name, { livePhotoId: 'x' });
  expect(shotsOf(...['2.HEIC', '2 (1).HEIC', '2 (1).MOV', 'renamed.MOV'].map(live))).toEqual([
    '2.HEIC | motion:renamed.MOV',
    '2 (1).HEIC | motion:2 (1).MOV',
  ]);
});

test('of two photos with one name, each gets the files of its own time', () => {
  const later = at('2024-05-04T10:00:00');
  expect(
    shotsOf('IMG_0001.JPG', file('IMG_0001.HEIC', later), file('IMG_0001.MOV', later), 'IMG_0001.CR2'),
  ).toEqual(['IMG_0001.JPG | raw:IMG_0001.CR2', 'IMG_0001.HEIC | motion:IMG_0001.MOV']);
});

test('every file is in exactly one shot, and a picture is never hidden behind a video', () => {
  const named = fc
    .tuple(
      fc.constantFrom(
        'IMG_0001',
        'IMG_E0001',
        'IMG_0001-edited',
        'IMG_0001(1)',
        'IMG_0001_original',
        '',
        '~2',
      ),
      fc.constantFrom('jpg', 'heic', 'dng', 'mov', 'mp4'),
      fc.constantFrom(UNDATED, at(NOON), at('2024-05-04T10:00:00', 'UTC')),
      fc.constantFrom('', 'x', 'y'),
    )
    .map(([stem, extension, time, livePhotoId]) => file(`${stem}.${extension}`, { ...time, livePhotoId }));
  const property = fc.property(fc.array(named, { maxLength: 40 }), (files) => {
    const shots = groupShots(files).map(({ shown, others }) => [shown, ...others.map(({ file }) => file)]);
    expect(shots.flatMap((shot) => shot.map((each) => files.indexOf(each))).sort((a, b) => a - b)).toEqual([
      ...files.keys(),
    ]);
    for (const shot of shots.filter(([shown]) => shown.media.kind === 'MEDIA_KIND_VIDEO'))
      expect(shot.filter(({ media }) => media.kind === 'MEDIA_KIND_IMAGE')).toEqual([]);
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test.each([
  'IMG_E0200.JPG',
  'img_e0200 (1).jpeg',
  'IMG_0200 (1).png',
  'IMG_0200 copy.jpg',
  'IMG_0200 copy 2.jpg',
  'IMG_0200 - Kopie (2).jpg',
  'IMG_0200 - копия.jpg',
  'IMG_0200のコピー.jpg',
  'Copy of IMG_0200.jpg',
  'Copy (2) of IMG_E0200.jpg',
  'IMG_0200 (another copy).jpg',
  'IMG_0200 2.jpg',
  'IMG_0200-01.jpeg',
  'IMG_0200-2-Edit-Edit.tif',
  'IMG_0200-Enhanced-NR.dng',
  'IMG_0200-EFFECTS-edited.jpg',
  'IMG_0200_v2.jpg',
  'IMG_0200-Edit-Edit-2.tif',
  'IMG_0200-Edit-12.tif',
  'IMG_0200_edited-01.jpg',
  'IMG_0200-1024x768.jpg',
  'IMG_0200.HEIC.jpg',
])('%s has the stem of IMG_0200.JPG', (name) => {
  expect(shotStemOf(name)).toBe(shotStemOf('IMG_0200.JPG'));
});

test('a numbered edit of a photo with any name has its stem', () => {
  expect(shotStemOf('Sunset-Edit-2.tif')).toBe(shotStemOf('sunset.jpg'));
});

test.each([
  ['trip-3.jpg', 'trip-4.jpg'],
  ['trip2019-3.jpg', 'trip2019-4.jpg'],
  ['IMG_0041.JPG', 'IMG_0042.JPG'],
  ['2023-01-31 19.12.43.jpg', '2023-01-31 19.12.44.jpg'],
  ['20231207_101605_001.jpg', '20231207_101605_002.jpg'],
  ['(1).jpg', '(2).jpg'],
  ['copy.jpg', 'edited.jpg'],
])('%s and %s have different stems', (a, b) => {
  expect(shotStemOf(a)).not.toBe(shotStemOf(b));
});
