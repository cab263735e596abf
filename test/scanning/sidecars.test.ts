// What a scan makes of sidecars, ratings and files that it cannot show in full.
import { list, withSegments, xmp, xmpSegment } from '../support/media/containers.js';
import { caseFile } from '../support/media/ffmpeg.js';
import { quarters } from '../support/media/pixels.js';
import { rawFiles } from '../support/media/raw-files.js';
import { jpeg, jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';
import { startScanning } from './rig.js';

let rig;
beforeEach(async () => {
  rig = await startScanning();
});
afterEach(() => rig.stop());

const takeout = (fields) =>
  JSON.stringify({ title: '1.jpg', photoTakenTime: { timestamp: '460000000' }, ...fields });
const described = (caption) =>
  xmp(list('dc:description', 'Alt', caption), 'exif:DateTimeOriginal="1984-07-30T01:46:40"');

test.each([
  ['a/1.xmp', described],
  ['a/1.jpg.xmp', described],
  ['a/1.jpg.supplemental-metadata.json', (description) => takeout({ description })],
])('%s is read when it is added, changed or removed, and no other photo is', async (key, sidecar) => {
  const own = { caption: 'Its own', takenAt: '2020-01-02T03:04:05' };
  await rig.library.put(await jpegs(['a/1.jpg', 'a/2.jpg'], own));
  await rig.scan();
  const { id } = await rig.photo('a/1.jpg');
  async function expectAfterScan(caption, takenAt, reads) {
    await rig.scan();
    expect(await rig.photo('a/1.jpg')).toMatchObject({ id, takenAt, media: { caption } });
    expect([...new Set(rig.reads)].sort()).toEqual(reads);
  }

  await rig.library.put({ [key]: sidecar('Added') });
  await expectAfterScan('Added', '1984-07-30T01:46:40', ['a/1.jpg', key]);
  await expectAfterScan('Added', '1984-07-30T01:46:40', []);
  await rig.library.put({ [key]: sidecar('Changed since') });
  await expectAfterScan('Changed since', '1984-07-30T01:46:40', ['a/1.jpg', key]);
  await rig.library.remove(key);
  await expectAfterScan(own.caption, own.takenAt, ['a/1.jpg']);
});

test('a broken sidecar is reported by every scan, and its photo shows without it', async () => {
  await rig.library.put({ 'a/1.jpg': await jpeg({ caption: 'Its own' }), 'a/1.xmp': '<x:xmpmeta><' });
  for (const report of [await rig.scan(), await rig.scan()])
    expect(report.problems).toMatchObject([{ path: 'a/1.xmp' }]);
  expect((await rig.photo('a/1.jpg')).media.caption).toBe('Its own');
});

test.each([
  ['in its sidecar', async () => ({ 'a/2.jpg': await jpeg(), 'a/2.xmp': xmp('', 'xmp:Rating="-1"') })],
  [
    'in the file',
    async () => ({ 'a/2.jpg': withSegments(await jpeg(), xmpSegment(xmp('', 'xmp:Rating="-1"'))) }),
  ],
  [
    "by Takeout's bin",
    async () => ({ 'a/2.jpg': await jpeg(), 'a/2.jpg.json': takeout({ title: '2.jpg', trashed: true }) }),
  ],
])('a photo that arrives rejected %s waits', async (_, arrival) => {
  await rig.library.put(await jpegs(['a/1.jpg']));
  await rig.scan();
  await rig.publish('a/1.jpg');
  await rig.library.put(await arrival());
  await rig.scan();
  expect([await rig.visibleKeys(), await rig.waiting()]).toEqual([['a/1.jpg'], { 'a/2.jpg': 'REJECTED' }]);
});

test('a RAW file with only a tiny preview is listed, and reported by every scan', async () => {
  const [tiny, large] = await Promise.all(
    [quarters(160, 120), quarters(960, 640)].map((each) => each.jpeg().toBuffer()),
  );
  const nef = (preview) => rawFiles(preview, tiny, 1)['image/x-nikon-nef'];
  await rig.library.put({ 'a/tiny.NEF': nef(tiny), 'a/large.NEF': nef(large) });
  for (const report of [await rig.scan(), await rig.scan()]) {
    expect(report.problems).toMatchObject([
      { path: 'a/tiny.NEF', message: expect.stringContaining('160 × 120') },
    ]);
  }
  expect(await rig.shown()).toHaveLength(2);
});

test('another GALLERY_LEGACY_ENCODING takes effect at the next scan', async () => {
  const gallery = await startStandalone({ files: { 'a/1.jpg': caseFile('legacy-captions/cp1251.jpg') } });
  const caption = async () => {
    await gallery.scan();
    return (await gallery.album('a')).photos['1.jpg'].caption;
  };
  try {
    expect(await caption()).toBe('Äà÷à ëåòîì');
    gallery.settings.GALLERY_LEGACY_ENCODING = 'windows-1251';
    await gallery.restart();
    expect(await caption()).toBe('Дача летом');
  } finally {
    await gallery.stop();
  }
});
