import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { be, join, list, xmp } from '../../../test/support/media/containers.js';
import { useReader } from '../../../test/support/media/read.js';
import { findSidecars, isReadSidecar } from './find-sidecars.js';
import { MAX_SIDECAR_BYTES, readSidecar } from './read-sidecar.js';
import { withSidecars } from './with-sidecars.js';

const CASES = 'test/fixtures/cases';
const { read } = useReader();
const found = (...names) => Object.fromEntries(findSidecars(names));

test.each([
  ['takeout-json', 'takeout-json/Beach week'],
  ['xmp-sidecar', 'xmp-sidecar'],
])('the library %s gives its answers', async (library, folder) => {
  const bytesOf = (name) => readFileSync(`${CASES}/${folder}/${name}`);
  const sidecars = findSidecars(readdirSync(`${CASES}/${folder}`));
  const { photos } = JSON.parse(readFileSync(`${CASES}/expected.json`, 'utf8'))[library];
  expect(sidecars.size).toBe(photos.length);
  for (const { filename, takenAt, caption = '' } of photos) {
    const own = sidecars.get(filename).map((name) => readSidecar(name, bytesOf(name)));
    const media = withSidecars(await read(bytesOf(filename)), own);
    expect([media.capturedAt.slice(0, takenAt.length), media.caption]).toEqual([takenAt, caption]);
  }
});

describe('names', () => {
  const LONG = 'Screenshot_20220207_102421_com.snapchat.android';

  test.each([
    ['a.jpg', 'a.jpg.xmp'],
    ['a.JPG', 'A.jpg.XMP'],
    ['a.NEF', 'a.xmp'],
    ['a.mov', 'a.xmp'],
    ['e\u0301.jpg', 'é.jpg.xmp'],
    ['MOV001.MOD', 'MOV001.MOI'],
    ['a.jpg', 'a.jpg.json'],
    ['a.jpg', 'a.json'],
    ['a.jpg', 'a.jpg.supplemental-metadata.json'],
    ['a.jpg', 'a.jpg.supplemental-me.json'],
    ['a.jpg', 'a.jpg..json'],
    ['a(1).jpg', 'a.jpg(1).json'],
    ['a(12).jpg', 'a.jpg.suppl(12).json'],
    ['a(1).jpg', 'a(1).jpg.json'],
    ['a (3)(1).jpg', 'a (3).jpg(1).json'],
    ['metadata.jpg', 'metadata.jpg.json'],
    [`${LONG}.jpg`, 'Screenshot_20220207_102421_com.snapchat.androi.json'],
    [`${LONG}(1).jpg`, 'Screenshot_20220207_102421_com.snapchat.androi(1).json'],
    [
      'Urlaub in Knaufspesch in der Schneifel (38).JPG',
      'Urlaub in Knaufspesch in der Schneifel (38).JP.json',
    ],
    [`${'é'.repeat(50)}.jpg`, `${'é'.repeat(46)}.json`],
  ])('%s has %s', (file, sidecar) => {
    expect(found(sidecar, 'other.jpg', file)).toEqual({ [file]: [sidecar] });
  });

  test.each([
    ['a.jpg', 'a.png.xmp'],
    ['a.jpg', 'a.jpg(1).json'],
    ['a(1).jpg', 'a.jpg.json'],
    ['a.aae', 'a.xmp'],
    ['a.jpg', 'a.moi'],
    ['metadata.jpg', 'metadata.json'],
    ['Metadaten.jpg', 'Metadaten.json'],
  ])('%s does not have %s', (file, sidecar) => {
    expect(found(file, sidecar)).toEqual({});
  });

  test.each([
    ['a.jpg', 'a-edited.jpg'],
    ['a.HEIC', 'a-bearbeitet.jpg'],
    ['a.jpg', 'a-modifie\u0301.jpg'],
    ['a.jpg', 'a-ha editado.jpg'],
    ['a.jpg', 'a-編集済み.jpg'],
    ['a.jpg', 'a-EFFECTS.jpg'],
    ['a.mp4', 'a-edited.mp4'],
    ['a(1).jpg', 'a-edited(1).jpg'],
    ['IMG_1.HEIC', 'IMG_1.MP4'],
    ['PXL_20230506_101112345.MP.jpg', 'PXL_20230506_101112345.MP'],
    [`${'x'.repeat(42)}.jpg`, `${'x'.repeat(42)}-edit.jpg`],
  ])('%s shares its JSON with %s', (original, version) => {
    const json = `${original}.json`;
    expect(found(version, json, original, 'a-b.jpg')).toEqual({ [original]: [json], [version]: [json] });
  });

  test('files of one name keep to their own sidecars', () => {
    expect(found('a.jpg', 'A.jpg', 'a.jpg.xmp')).toEqual({ 'a.jpg': ['a.jpg.xmp'] });
    expect(found('a.jpg', 'a.nef', 'a.mov', 'a.xmp')).toEqual({ 'a.jpg': ['a.xmp'], 'a.nef': ['a.xmp'] });
    expect(found('a.jpg', 'a.mp4', 'a.jpg.json', 'a.mp4.json')['a.mp4']).toEqual(['a.mp4.json']);
    const cut = LONG.slice(0, 46);
    expect(found(`${LONG}.jpg`, `${LONG}(1).jpg`, `${cut}.json`)).toEqual({
      [`${LONG}.jpg`]: [`${cut}.json`],
    });
    expect(found(`${LONG}a.jpg`, `${LONG}b.jpg`, `${cut}.json`, `${cut}(1).json`)).toEqual({});
  });

  test('the best comes first', () => {
    expect(found('a.jpg.json', 'a.xmp', 'a.jpg.xmp', 'a.jpg')).toEqual({
      'a.jpg': ['a.jpg.xmp', 'a.xmp', 'a.jpg.json'],
    });
  });

  test("an album's JSON and other programs' sidecars are not read", () => {
    const names = [
      'a.XMP',
      'a.jpg.json',
      'metadata.json',
      'metadata(1).json',
      'métadonnées.json',
      'a.aae',
      'a.jpg',
    ];
    expect(names.filter(isReadSidecar)).toEqual(['a.XMP', 'a.jpg.json']);
  });
});

const ofXmp = (...args) => readSidecar('a.xmp', Buffer.from(xmp(...args)));
const ofJson = (fields) => readSidecar('a.json', Buffer.from(JSON.stringify(fields)));
const takeout = (utc, more) =>
  ofJson({ photoTakenTime: { timestamp: `${Date.parse(`${utc}Z`) / 1000}` }, ...more });

describe('reading', () => {
  const packet = xmp(list('dc:description', 'Alt', 'Été'));
  const json = JSON.stringify({ description: 'Été', creationTime: { timestamp: 1 } });

  test.each([
    ['a mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['blank lines', (text) => Buffer.from(`\r\n${text}\r\n`)],
  ])('with %s', (_what, save) => {
    expect(readSidecar('a.xmp', save(`<?xml version="1.0"?>${packet}`)).caption).toBe('Été');
    expect(readSidecar('a.json', save(json)).caption).toBe('Été');
  });

  test.each([
    ['a.xmp', '', 'empty'],
    ['a.xmp', packet.slice(0, -20), 'line 1 is not well-formed XML'],
    ['a.xmp', '<html/>', 'no XMP'],
    ['a.xmp', xmp('<dc:a>'.repeat(100)), 'nested'],
    ['a.xmp', xmp('<dc:a/>'.repeat(30_000)), 'values'],
    ['a.xmp', `<!DOCTYPE x [<!ENTITY a "b">]>${xmp('<dc:title>&a;</dc:title>')}`, 'undefined entity'],
    ['a.xmp', xmp('', 'a="1" '.repeat(3000)), 'attributes'],
    ['a.json', json.slice(0, -1), 'not well-formed JSON'],
    ['a.json', Buffer.from(json, 'latin1'), 'save it again as UTF-8'],
    ['a.json', Buffer.alloc(MAX_SIDECAR_BYTES + 1), 'larger than 4 MiB'],
    ['a.moi', 'text', 'MOI'],
  ])('a broken %s is refused (%#)', (name, content, why) => {
    expect(() => readSidecar(name, Buffer.from(content))).toThrow(why);
  });

  test("any other JSON says nothing, an album's included", () => {
    const nothing = ofJson({});
    expect(ofJson({ title: 'Trip', description: 'Private', date: { timestamp: '1468152000' } })).toEqual(
      nothing,
    );
    fc.assert(
      fc.property(fc.jsonValue(), (value) => void expect(ofJson(value)).toEqual(nothing)),
      { seed: 3 },
    );
  });

  test("tags' paths give keywords, and darktable's own tags give none", () => {
    const spaces = { lr: 'http://ns.adobe.com/lightroom/1.0/', d: 'http://www.digikam.org/ns/1.0/' };
    expect(ofXmp(list('d:TagsList', 'Seq', 'Places/Paris'), '', spaces).keywords).toEqual(['Paris']);
    const paths = list('lr:hierarchicalSubject', 'Bag', 'darktable|format|nef', 'sea');
    expect(
      ofXmp(paths + list('dc:subject', 'Bag', 'darktable', 'format', 'nef', 'sea'), '', spaces).keywords,
    ).toEqual(['sea']);
  });

  test("a camcorder's MOI gives the date", () => {
    const moi = join('V6', be(4, 300), be(2, 2008), be(1, 7, 4, 9, 5), be(2, 30_000), Buffer.alloc(286));
    expect(readSidecar('MOV001.MOI', moi).taken.clock).toBe('2008-07-04T09:05:30');
  });
});

describe('laid over a file', () => {
  const OWN = '2019-07-21T23:06:38';
  const file = (more) => ({
    capturedAt: OWN,
    capturedPrecision: 'DATE_PRECISION_SECOND',
    capturedFrom: 'CAPTURE_SOURCE_UNSPECIFIED',
    capturedMicros: 5,
    durationSeconds: 0,
    caption: 'Own',
    title: '',
    keywords: ['own'],
    people: ['Own'],
    position: { latitude: 1, longitude: 2 },
    rating: -1,
    ...more,
  });
  const taken = (date) => ofXmp('', `exif:DateTimeOriginal="${date}"`);
  const UNDATED = { capturedAt: '', capturedPrecision: 'DATE_PRECISION_UNSPECIFIED' };

  test.each([
    ['Takeout agrees but for a zone', {}, takeout('2019-07-22T07:06:38'), [OWN, 'UNSPECIFIED', -480]],
    ['XMP made from Takeout does', {}, taken('2019-07-22T07:06:38+00:00'), [OWN, 'UNSPECIFIED', -480]],
    ['Takeout was corrected', {}, takeout('1999-01-01T12:00:00'), ['1999-01-01T12:00:00', 'UTC', undefined]],
    [
      'the same, with an offset',
      { utcOffsetMinutes: 60 },
      takeout('1999-01-01T12:00:00'),
      ['1999-01-01T13:00:00', 'SIDECAR', 60],
    ],
    ['only Takeout has a date', UNDATED, takeout(OWN), [OWN, 'UTC', undefined]],
    [
      'Takeout knows only the upload',
      {},
      takeout('2023-11-14T22:13:20', { creationTime: { timestamp: '1700000000' } }),
      [OWN, 'UNSPECIFIED', undefined],
    ],
    [
      'XMP moves it by an hour',
      { utcOffsetMinutes: 60 },
      taken('2019-07-21T22:06:38'),
      ['2019-07-21T22:06:38', 'SIDECAR', undefined],
    ],
    ['XMP gives a year', {}, taken('1978'), ['1978-01-01T00:00:00', 'SIDECAR', undefined]],
    [
      "XMP repeats a scanner's date",
      { capturedFrom: 'CAPTURE_SOURCE_DIGITISED' },
      taken(OWN),
      [OWN, 'DIGITISED', undefined],
    ],
    ['XMP has an unset date', {}, taken('0001:01:01 00:00:00.000'), [OWN, 'UNSPECIFIED', undefined]],
    [
      'XMP has only its own making',
      {},
      ofXmp('', 'xmp:CreateDate="2024-08-01T10:00:00"'),
      [OWN, 'UNSPECIFIED', undefined],
    ],
  ])('the date when %s', (_when, own, sidecar, date) => {
    const { capturedAt, capturedFrom, utcOffsetMinutes } = withSidecars(file(own), [sidecar]);
    expect([capturedAt, capturedFrom.slice(15), utcOffsetMinutes]).toEqual(date);
  });

  test('the first sidecar that states a value wins', () => {
    const google = takeout(OWN, {
      title: 'a.jpg',
      description: 'Google',
      people: [{ name: 'Ann' }, {}],
      geoData: { latitude: 0, longitude: 0 },
      geoDataExif: { latitude: 3, longitude: 4 },
    });
    const edited = ofXmp(
      list('dc:description', 'Alt', 'XMP') + list('dc:subject', 'Bag', 'sea'),
      'xmp:Rating="0"',
    );
    expect(withSidecars(file(), [edited, google])).toMatchObject({
      caption: 'XMP',
      title: '',
      keywords: ['sea'],
      people: ['Ann'],
      position: { latitude: 3, longitude: 4 },
      rating: 0,
    });
  });

  test('what a sidecar leaves out, or fills with boilerplate, stays', () => {
    const empty = ofJson({
      creationTime: { timestamp: '1' },
      description: 'SONY DSC',
      geoData: { latitude: 0, longitude: 0 },
    });
    expect(withSidecars(file(), [empty, ofXmp('')])).toEqual(file());
  });

  test('a title is the caption only where there is no description', () => {
    const titled = [ofXmp(list('dc:title', 'Alt', 'New'))];
    expect(withSidecars(file(), titled)).toMatchObject({ caption: 'Own', title: 'New' });
    expect(withSidecars(file({ title: 'Own' }), titled)).toMatchObject({ caption: 'New', title: 'New' });
  });

  test("a photo in Google's bin counts as rejected", () => {
    expect(withSidecars(file({ rating: 0 }), [takeout(OWN, { trashed: true })]).rating).toBe(-1);
  });

  test("a RAW file's sidecar is not for a JPEG of another year", () => {
    const ofRaw = (date) => [
      ofXmp(
        list('dc:description', 'Alt', 'RAW'),
        `photoshop:SidecarForExtension="NEF" exif:DateTimeOriginal="${date}"`,
      ),
    ];
    expect(withSidecars(file(), ofRaw(OWN)).caption).toBe('RAW');
    expect(withSidecars(file(), ofRaw('2024-01-01T10:00:00'))).toEqual(file());
  });
});
