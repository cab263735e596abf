import { readFileSync } from 'node:fs';
import {
  be,
  box,
  DATE,
  dated,
  exifSegment,
  heic,
  iptcSegment,
  join,
  latin1,
  le,
  list,
  movie,
  tiff,
  withSegments,
  xmp,
  xmpSegment,
} from '../../../test/support/media/containers.js';
import { quarters } from '../../../test/support/media/pixels.js';
import { useReader } from '../../../test/support/media/read.js';
import { READER_VERSION } from './read-media.js';

const { read, reads } = useReader();
const jpeg = await quarters().jpeg().toBuffer();
const readWith = (...segments) => read(withSegments(jpeg, ...segments));
const readXmp = (...args) => readWith(xmpSegment(xmp(...args)));
const fractions = (...pairs) => ({ fractions: pairs });
const dateOf = ({ capturedAt, capturedPrecision, capturedFrom }) =>
  `${capturedAt} ${capturedPrecision.slice(15)} ${capturedFrom.slice(15).replace('UNSPECIFIED', 'TAKEN')}`;
const EXPOSURE = { 0x829a: fractions([1, 250]), 0x829d: fractions([28, 10]) };
const gps = (more) => ({
  0x8825: {
    tags: {
      1: 'S',
      2: fractions([33, 1], [51, 1], [36, 1]),
      3: 'W',
      4: fractions([70, 1], [3000, 100], [0, 0]),
      ...more,
    },
  },
});
const FIX = { 7: fractions([13, 1], [5, 1], [50, 1]), 0x1d: '2021:03:04' };

describe('dates', () => {
  test.each([
    ['1978', '1978-01-01T00:00:00 YEAR'],
    ['1970', '1970-01-01T00:00:00 YEAR'],
    ['1978:00:00 00:00:00', '1978-01-01T00:00:00 YEAR'],
    ['1978:  :     :  :  ', '1978-01-01T00:00:00 YEAR'],
    ['19780000', '1978-01-01T00:00:00 YEAR'],
    ['1978-06', '1978-06-01T00:00:00 MONTH'],
    ['1978:06:00 00:00:00', '1978-06-01T00:00:00 MONTH'],
    ['19780600', '1978-06-01T00:00:00 MONTH'],
    ['1978-06-14', '1978-06-14T00:00:00 DAY'],
    ['1978/06/14 10:20:30', '1978-06-14T10:20:30 SECOND'],
    ['2003:9:1 8:05:00', '2003-09-01T08:05:00 SECOND'],
    ['2014:02:03 24:15:00', '2014-02-03T00:15:00 SECOND'],
    ['2014-02-03 03:15:00 PM', '2014-02-03T15:15:00 SECOND'],
    ['Mon Mar 10 15:04:43 2003', '2003-03-10T15:04:43 SECOND'],
    ['Mon, 10 Mar 2003 15:04:43 +0100', '2003-03-10T15:04:43 SECOND'],
  ])('"%s" is %s, whenever it was scanned', async (written, date) => {
    expect(dateOf(await readWith(exifSegment(dated(written, { 0x9004: DATE }))))).toBe(`${date} TAKEN`);
  });

  test.each(['1978-13', '01/02/2024', '1978 or so', '2002:12:08 12:00:00'])(
    '"%s" is no date',
    async (written) => {
      expect((await readWith(exifSegment(dated(written)))).capturedAt).toBe('');
    },
  );

  const EPSON = { 0x10f: 'EPSON', 0x110: 'Perfection V600' };
  test.each([
    ['a scanner that writes both dates', { ...EPSON, ...dated(DATE, { 0x9004: DATE }) }, 'DIGITISED'],
    ['a scanner that only says it is one', dated(DATE, { 0xa300: latin1('\x02') }), 'DIGITISED'],
    ['a scanning program', { 0x131: 'VueScan 9', ...dated() }, 'DIGITISED'],
    [
      'a scan that was dated by hand',
      { ...EPSON, ...dated(DATE, { 0x9004: '2023:01:01 10:00:00' }) },
      'TAKEN',
    ],
    ['a camera that writes only a digitising date', dated('', { 0x9004: DATE, ...EXPOSURE }), 'TAKEN'],
    ['a camera with the name of a scanner', { 0x110: 'SP500UZ SP-500', ...dated(DATE, EXPOSURE) }, 'TAKEN'],
    ['an unknown device that writes only that', dated('', { 0x9004: DATE }), 'DIGITISED'],
  ])('%s', async (_what, tags, from) => {
    expect(dateOf(await readWith(exifSegment(tags)))).toBe(`2021-03-04T05:06:07 SECOND ${from}`);
  });

  test("the date of the scene wins over a scanner's DateTimeOriginal", async () => {
    const scene = xmpSegment(xmp('', 'photoshop:DateCreated="1962"'));
    expect(dateOf(await readWith(exifSegment({ ...EPSON, ...dated() }), scene))).toBe(
      '1962-01-01T00:00:00 YEAR TAKEN',
    );
  });

  test("a camera's time fills in a day", async () => {
    const camera = exifSegment(dated('', { 0x9004: DATE, ...EXPOSURE }));
    expect(dateOf(await readWith(camera, iptcSegment([55, '20210304'])))).toBe(
      '2021-03-04T05:06:07 SECOND TAKEN',
    );
  });

  test('a GPS time comes before the date of an edit, unless it was never set', async () => {
    const edited = { 0x132: '2024:01:01 10:00:00' };
    expect(dateOf(await readWith(exifSegment({ ...edited, ...gps(FIX) })))).toBe(
      '2021-03-04T13:05:50 SECOND GPS',
    );
    expect(dateOf(await readWith(exifSegment({ ...edited, ...gps({ ...FIX, 0x1d: '1899:12:30' }) })))).toBe(
      '2024-01-01T10:00:00 SECOND MODIFIED',
    );
  });

  test.each([
    [dated(DATE, { 0x9291: '07', 0x9011: '+05:45' }), 70_000, 345],
    [{ ...dated(), ...gps(FIX) }, 0, -480],
    [{ 0x132: DATE, ...dated(DATE, { 0x9010: '+00:00' }) }, 0, 0],
    [{ 0x132: '2024:01:01 10:00:00', ...dated(DATE, { 0x9010: '+01:00' }) }, 0, undefined],
  ])('fraction and offset %#', async (tags, micros, offset) => {
    const { capturedMicros, utcOffsetMinutes } = await readWith(exifSegment(tags));
    expect([capturedMicros, utcOffsetMinutes]).toEqual([micros, offset]);
  });
});

describe('EXIF', () => {
  test.each(['II*\0', 'MM\0*'])('gives position, lens and exposure in byte order %j', async (magic) => {
    const lens = fractions([24, 1], [105, 1], [4, 1], [0, 0]);
    const shot = { ...EXPOSURE, 0x8827: 0xffff, 0x8832: 102_400, 0x920a: fractions([50, 1]), 0xa432: lens };
    expect(
      await readWith(exifSegment({ 0x4746: 4, ...gps(), ...dated(DATE, shot) }, { magic })),
    ).toMatchObject({
      position: { latitude: expect.closeTo(-33.86), longitude: -70.5 },
      exposure: { seconds: 0.004, fNumber: 2.8, iso: 102_400, focalLengthMm: 50 },
      lens: '24-105mm f/4',
      rating: 4,
      readerVersion: READER_VERSION,
    });
  });

  test.each([
    [0, 1],
    [0, 0],
    [200, 1],
  ])('%i/%i degrees is no position', async (...degrees) => {
    const angle = fractions(degrees, [0, 1], [0, 1]);
    expect((await readWith(exifSegment(gps({ 2: angle, 4: angle })))).position).toBeNull();
  });

  test('a lens that does not tell its name has none', async () => {
    expect(await readWith(exifSegment(dated(DATE, { 0xa434: '----' })))).toMatchObject({
      lens: '',
      exposure: null,
    });
  });
});

describe('XMP', () => {
  const MM = {
    xmpMM: 'http://ns.adobe.com/xap/1.0/mm/',
    stEvt: 'http://ns.adobe.com/xap/1.0/sType/ResourceEvent#',
  };

  test("another asset's title and the history are passed over", async () => {
    const other = `<rdf:Description exif:DateTimeOriginal="1999">${list('dc:title', 'Alt', 'Stock')}</rdf:Description>`;
    const history = list(
      'xmpMM:History',
      'Seq',
      '<rdf:Description stEvt:changed="dc:title dc:description"/>',
    );
    const others = list('xmpMM:Pantry', 'Bag', other) + history;
    expect(await readXmp(others, '', MM)).toMatchObject({ caption: '', title: '', capturedAt: '' });
    expect((await readXmp(others + list('dc:description', 'Alt', 'Ours'), '', MM)).caption).toBe('Ours');
  });

  test('a namespace counts, and not its prefix', async () => {
    const elements = list('dc:title', 'Alt', 'Wrong') + list('ns1:title', 'Alt', 'Right');
    const spaces = { dc: 'urn:other', ns1: 'http://purl.org/dc/elements/1.1/' };
    expect(await readXmp(elements, '', spaces)).toMatchObject({ title: 'Right', caption: 'Right' });
  });

  test.each([
    ['a bare ampersand', xmp(list('dc:description', 'Alt', 'Tom & Jerry'))],
    ['CDATA', xmp(list('dc:description', 'Alt', '<![CDATA[Tom & Jerry]]>'))],
    [
      'an undeclared prefix',
      xmp(list('dc:description', 'Alt', 'Tom &amp; Jerry')).replace(/xmlns:dc="[^"]*"/, ''),
    ],
    ['a cut end', xmp(list('dc:description', 'Alt', 'Tom &amp; Jerry')).slice(0, -30)],
    ['deep nesting after it', xmp(list('dc:description', 'Alt', 'Tom &amp; Jerry') + '<dc:a>'.repeat(9000))],
  ])('a packet with %s keeps its caption', async (_what, packet) => {
    expect((await readWith(xmpSegment(packet))).caption).toBe('Tom & Jerry');
  });

  test('entities are not expanded', async () => {
    const packet = `<!DOCTYPE x [<!ENTITY a "expanded">]>${xmp(list('dc:description', 'Alt', 'a &a;'))}`;
    expect((await readWith(xmpSegment(packet))).caption).toBe('a &a;');
  });

  test('people come from faces and lists, once each', async () => {
    const region = (name, type) => `<rdf:Description r:Name="${name}" r:Type="${type}"/>`;
    const regions = list(
      'r:RegionList',
      'Bag',
      region('Ann', 'Face'),
      region('Rex', 'Pet'),
      region('Unknown', 'Face'),
    );
    const windows = list(
      'ri:Regions',
      'Bag',
      '<rdf:Description><re:PersonDisplayName>Bob</re:PersonDisplayName></rdf:Description>',
    );
    const elements = `<r:Regions rdf:parseType="Resource">${regions}</r:Regions>
      <m:RegionInfo><rdf:Description>${windows}</rdf:Description></m:RegionInfo>${list('i:PersonInImage', 'Bag', 'Ann', 'Zoë')}`;
    const spaces = {
      r: 'http://www.metadataworkinggroup.com/schemas/regions/',
      m: 'http://ns.microsoft.com/photo/1.2/',
      ri: 'http://ns.microsoft.com/photo/1.2/t/RegionInfo#',
      re: 'http://ns.microsoft.com/photo/1.2/t/Region#',
      i: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/',
    };
    expect((await readXmp(elements, '', spaces)).people).toEqual(['Ann', 'Bob', 'Zoë']);
  });

  test.each([
    'exif:GPSLatitude="43,4.5N" exif:GPSLongitude="79,4,30W"',
    'exif:GPSLatitude="43.075" exif:GPSLongitude="-79.075"',
    'exif:GPSLatitude="43.075" exif:GPSLatitudeRef="N" exif:GPSLongitude="79.075" exif:GPSLongitudeRef="W"',
    'exif:GPSLatitude="43.075N" exif:GPSLongitude="-79.075" exif:GPSLongitudeRef="West"',
  ])('%s is west of Greenwich', async (attributes) => {
    expect((await readXmp('', attributes)).position).toEqual({
      latitude: expect.closeTo(43.075, 5),
      longitude: expect.closeTo(-79.075, 5),
    });
  });

  test.each([
    ['xmp:Rating="-1"', -1],
    ['xmp:Rating="3.0"', 3],
    ['xmp:Rating="99"', 0],
    ['xmp:Rating="3" xmlns:d="http://ns.adobe.com/xmp/1.0/DynamicMedia/" d:pick="-1"', -1],
    ['xmlns:d="http://www.digikam.org/ns/1.0/" d:PickLabel="1"', -1],
  ])('%s is the rating %i', async (attributes, rating) => {
    expect((await readXmp('', attributes)).rating).toBe(rating);
  });

  test('what did not fit in one segment is read from the next', async () => {
    const rest = Buffer.from(xmp(list('dc:subject', 'Bag', 'sea')));
    const piece = (from, to) => [
      1,
      'http://ns.adobe.com/xmp/extension/\0',
      '0'.repeat(32),
      be(4, rest.length, from),
      rest.subarray(from, to),
    ];
    const main = xmp('', 'n:HasExtendedXMP="0"', { n: 'http://ns.adobe.com/xmp/note/' });
    expect((await readWith(xmpSegment(main), piece(0, 99), piece(99))).keywords).toEqual(['sea']);
  });
});

describe('legacy encodings', () => {
  test.each([
    ['windows-1251', 'c4e0f7e0', 'Дача'],
    ['windows-1250', 'a3f3649f', 'Łódź'],
    ['shift_jis', '89d48ca9', '花見'],
    ['gbk', 'b1b1bea9', '北京'],
    ['windows-1251', Buffer.from('Été').toString('hex'), 'Été'],
  ])('%s reads %s as %s', async (legacyEncoding, hex, text) => {
    const bytes = Buffer.from(hex, 'hex');
    const [before, after] = xmp(list('dc:description', 'Alt', '|')).split('|');
    const segments = [
      exifSegment({ 0x10e: bytes }),
      iptcSegment([120, bytes]),
      xmpSegment(join(before, bytes, after)),
    ];
    for (const segment of segments) {
      expect((await read(withSegments(jpeg, segment), 'a.jpg', { legacyEncoding })).caption).toBe(text);
    }
  });

  test('the example library gives its caption', async () => {
    const file = readFileSync('test/fixtures/cases/legacy-captions/cp1251.jpg');
    expect((await read(file, 'a.jpg', { legacyEncoding: 'windows-1251' })).caption).toBe('Дача летом');
  });

  test("IPTC's spoilt copies of XMP's keywords are dropped", async () => {
    const words = ['Kaūnas', '豆娘', 'long '.repeat(15).trim(), 'Why?'];
    const copies = ['Ka?nas', '??', words[2].slice(0, 64), 'long'].map((word) => [25, word]);
    const media = await readWith(
      xmpSegment(xmp(list('dc:subject', 'Bag', ...words))),
      iptcSegment(...copies),
    );
    expect(media.keywords).toEqual([...words, 'long']);
  });

  test('UTF-8 that was cut within a character is still UTF-8', async () => {
    const cut = Buffer.from('海'.repeat(22)).subarray(0, 64);
    expect((await readWith(iptcSegment([5, cut]))).title).toBe('海'.repeat(21));
  });
});

describe('motion photos', () => {
  const clip = movie({ brand: 'mp42' });
  const CAMERA = 'http://ns.google.com/photos/1.0/camera/';
  const SPACES = {
    g: CAMERA,
    c: 'http://ns.google.com/photos/1.0/container/',
    i: 'http://ns.google.com/photos/1.0/container/item/',
  };
  const announcing = (attributes, ...items) => {
    const listed = items.map(([role, length]) => `<c:Item i:Semantic="${role}" i:Length="${length}"/>`);
    return xmpSegment(xmp(list('c:Directory', 'Seq', ...listed), attributes, SPACES));
  };
  const samsungTrailer = (data) => {
    const block = join(le(2, 0, 0xa30), le(4, 16), 'MotionPhoto_Data', data);
    const index = join('SEFH', le(4, 106, 1), le(2, 0, 0xa30), le(4, block.length, block.length));
    return join(block, index, le(4, index.length), 'SEFT');
  };
  const samsungHeic = heic({ width: 9, height: 9, tags: { 0x10f: 'samsung' } });
  const withGainMap = (flags) => {
    const start = (at) =>
      withSegments(
        jpeg,
        [2, 'MPF\0', tiff({ 0xb002: join(Buffer.alloc(16), le(4, 0, jpeg.length, at, 0)) })],
        flags,
      );
    return join(start(start(0).length - 10), jpeg, 'padding');
  };

  test.each([
    [
      'Pixel',
      join(
        withSegments(
          jpeg,
          announcing('', ['Primary', 0], ['GainMap', jpeg.length], ['MotionPhoto', clip.length]),
        ),
        jpeg,
        clip,
      ),
    ],
    [
      'MVIMG',
      join(withSegments(jpeg, announcing(`g:MicroVideo="1" g:MicroVideoOffset="${clip.length}"`)), clip),
    ],
    ['Samsung JPEG', join(withSegments(jpeg, exifSegment({ 0x10f: 'samsung' })), samsungTrailer(clip))],
    [
      'Samsung HEIC',
      join(
        samsungHeic,
        box('mpvd', clip),
        box('sefd', samsungTrailer(join('mpv2', be(4, samsungHeic.length + 8, clip.length)))),
      ),
    ],
    [
      'one that only a flag announces',
      join(withGainMap(announcing('g:MotionPhoto="1"', ['Primary', 0])), clip),
    ],
  ])('the clip is found: %s', async (_maker, file) => {
    const { start, length } = (await read(file)).motionClip;
    expect(file.subarray(start, start + length)).toEqual(clip);
  });

  test.each([500, 1e12, -5, 'x'])('a clip of %s bytes that an editor dropped is none', async (length) => {
    expect((await readWith(announcing('g:MotionPhoto="1"', ['MotionPhoto', length]))).motionClip).toBeNull();
  });

  test("a Samsung's still costs one more read", async () => {
    const file = join(withSegments(jpeg, exifSegment({ 0x10f: 'samsung' })), Buffer.alloc(1e6));
    expect([(await read(file)).motionClip, reads.length]).toEqual([null, 1]);
  });
});
