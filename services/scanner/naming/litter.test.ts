import { appLibraryNote, isLitter, isSidecar } from './litter.js';

const verdicts = (name) => [isLitter(name), isSidecar(name), appLibraryNote(name) !== undefined];

test.each([
  ...[
    '.picasaoriginals',
    '.stversions',
    '.dropbox.cache',
    '.a.jpg.Xy12Zq',
    '@eaDir',
    '#recycle',
    'Thumbs.db',
  ],
  ...['a.jpg_original', 'a.CR2_exiftool_tmp', 'a.jpg~', 'a.jpg.~2~', 'a.JPEG.bak', '~syncthing~b.jpg.tmp'],
  ...[
    'c.jpg.1a2b3c4d.partial',
    'd.jpg.part',
    'a.mp4.filepart',
    'a.jpg.download',
    'a.jpg.!sync',
    'a.3gp.part',
  ],
  ...[
    'e.jpg.crdownload',
    'Unconfirmed 123.crdownload',
    'a.jpg.ocTransferId123456789.part',
    'a.Xy12Zq_A.jpg.part',
  ],
  ...['DJI_0001.LRF', 'GL010001.LRV', 'LRV_20230131_191243_01_001.insv', 'THMBNL', 'C0001S03.MP4'],
  ...['SYNOPHOTO_THUMB_XL.jpg', '.hidden.photoslibrary'],
])('%s is litter', (name) => expect(verdicts(name)).toEqual([true, false, false]));

test.each(['', 'a_$folder$', 'a.jpg.xmp', 'IMG_O0200.AAE', 'MOV001.MOI', 'DJI_0001.SRT', 'F1019_1.ithmb'])(
  '%j is a sidecar',
  (name) => expect(verdicts(name)).toEqual([false, true, false]),
);

test.each([
  ['Photos Library.photoslibrary', 'Apple Photos'],
  ['Fotos-Mediathek.photoslibrary', 'Apple Photos'],
  ['iPhoto Library', 'iPhoto'],
  ['iPhoto Library.migratedphotolibrary', 'iPhoto'],
  ['Aperture Library.aplibrary', 'Aperture'],
  ['Catalog Smart Previews.lrdata', 'Lightroom'],
  ['Lightroom Library.lrlibrary', 'Lightroom'],
  ['Work.cocatalog', 'Capture One'],
  ['CaptureOne', 'Capture One'],
])('%s is reported as belonging to %s', (name, app) => {
  expect(verdicts(name)).toEqual([false, false, true]);
  expect(appLibraryNote(name).message).toMatch(new RegExp(`${app}.*skipped.*export`, 'i'));
});

test.each([
  ...['Originals', 'Masters', 'Previews', 'Thumbnails', 'Backup', 'Cache', 'tmp', 'Lightroom', 'Capture One'],
  ...[
    'Trip.part',
    'Photos.bak',
    'Rome.Day1.part',
    'My.Old.Pics.bak',
    'Scans_original',
    'Photo Booth Library',
  ],
  ...['painting_original.jpg', 'part.jpg', 'a.part.jpg', 'PXL_20230506_101112345.MP', 'C0001.MP4'],
])('%s may be, or hold, real photos', (name) => expect(verdicts(name)).toEqual([false, false, false]));
