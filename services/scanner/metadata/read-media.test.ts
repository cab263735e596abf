import { readFileSync } from 'node:fs';
import { brotliCompressSync, deflateSync } from 'node:zlib';
import ExifReader from 'exifreader';
import fc from 'fast-check';
import {
  be,
  box,
  dated,
  directory,
  exifSegment,
  fullBox,
  heic,
  iptcSegment,
  join,
  latin1,
  le,
  list,
  movie,
  pngChunk,
  tiff,
  withSegments,
  xmp,
  xmpSegment,
} from '../../../test/support/media/containers.js';
import { ffmpeg, filmOf } from '../../../test/support/media/ffmpeg.js';
import { animation, plain, quarters } from '../../../test/support/media/pixels.js';
import { rawFiles } from '../../../test/support/media/raw-files.js';
import { useReader } from '../../../test/support/media/read.js';
import { describeWith } from '../../../test/support/servers/describe-with.js';
import { FFMPEG } from '../../../test/support/servers/programs.js';
import { readMedia, warningOf } from './read-media.js';

const { read, reads, storage } = useReader();
const jpeg = await quarters().jpeg().toBuffer();
const png = await quarters().png().toBuffer();
const raws = rawFiles(jpeg, await quarters(30, 20).jpeg().toBuffer(), 6);
const TAKEN = '2021-03-04T05:06:07';
const readWith = (...segments) => read(withSegments(jpeg, ...segments));

describe('formats', () => {
  test.each(['jpeg', 'png', 'webp', 'avif', 'tiff', 'gif'])('%s is told by its content', async (format) => {
    expect(await read(await quarters().toFormat(format).toBuffer(), 'wrong.mp4')).toMatchObject({
      kind: 'MEDIA_KIND_IMAGE',
      contentType: `image/${format}`,
      width: 120,
      height: 80,
      animated: false,
      raw: false,
    });
  });

  test.each(['jpeg', 'png', 'webp', 'avif'])('%s gives its EXIF, XMP and displayed size', async (format) => {
    const image = quarters()
      .withMetadata({ orientation: 6 })
      .withExifMerge({
        IFD0: { Make: 'Canon', Model: 'Canon EOS 6D' },
        IFD2: { DateTimeOriginal: '2021:03:04 05:06:07' },
      })
      .withXmp(xmp(list('dc:subject', 'Bag', 'sea')));
    expect(await read(await image.toFormat(format).toBuffer())).toMatchObject({
      width: 80,
      height: 120,
      capturedAt: TAKEN,
      camera: 'Canon EOS 6D',
      keywords: ['sea'],
    });
  });

  test.each(
    [
      ['png'],
      ['webp'],
      ['webp', { lossless: true }],
      ['avif'],
      ['gif'],
      ['tiff', { compression: 'lzw' }],
    ].map(([a, b = {}]) => [a, b]),
  )('%s %j tells transparency', async (format, options) => {
    const clear = plain({ r: 9, g: 9, b: 9, alpha: 0 }, 20, 20, 4);
    expect((await read(await clear.toFormat(format, options).toBuffer())).transparent).toBe(true);
  });

  test.each(['gif', 'webp'])('an animated %s has the size of one frame', async (format) => {
    expect(await read(await animation(format, 60, 50))).toMatchObject({
      width: 60,
      height: 50,
      animated: true,
    });
  });

  test.each([
    ['as Windows writes it', join(le(4, 40, 30, 20), le(2, 1, 24)), false],
    ['with rows from the top', join(le(4, 40, 30, -20), le(2, 1, 32)), false],
    ['as OS/2 wrote it', join(le(4, 12), le(2, 30, 20, 1, 24)), false],
    [
      'with alpha',
      join(le(4, 124, 30, 20), le(2, 1, 32), le(4, 3), Buffer.alloc(32), le(4, 0xff000000)),
      true,
    ],
  ])('a BMP %s has its size', async (_how, header, transparent) => {
    expect(await read(join('BM', Buffer.alloc(12), header, Buffer.alloc(99)))).toMatchObject({
      contentType: 'image/bmp',
      width: 30,
      height: 20,
      transparent,
    });
  });

  test('a JPEG XL in a container gives its packed EXIF and its XMP', async () => {
    const bare = readFileSync('test/fixtures/cases/bmp-jxl/export.jxl');
    const codestream = bare.subarray(bare.indexOf(Buffer.of(0xff, 0x0a)));
    const { width, height } = await read(codestream);
    expect(width / height).toBeCloseTo(4 / 3);
    const file = join(
      box('JXL ', '\r\n\x87\n'),
      box('ftyp', 'jxl ', be(4, 0), 'jxl '),
      box('jxlp', be(4, 0), codestream),
      box('brob', 'Exif', brotliCompressSync(join(be(4, 0), tiff(dated())))),
      box('xml ', xmp(list('dc:subject', 'Bag', 'sea'))),
    );
    expect(await read(file)).toMatchObject({
      contentType: 'image/jxl',
      width,
      height,
      capturedAt: TAKEN,
      keywords: ['sea'],
    });
  });

  test.each([
    ['no rotation of its own', [], {}, 30],
    ['a rotation of none', [box('irot', be(1, 0))], {}, 40],
    ['pixels that a converter has turned', [], dated(undefined, { 0xa002: 30, 0xa003: 40 }), 40],
  ])('a HEIC with a sideways EXIF and %s', async (_what, properties, tags, width) => {
    expect(
      await read(heic({ width: 40, height: 30, properties, tags: { 0x112: 6, ...tags } })),
    ).toMatchObject({ width });
  });

  test("a PNG's orientation counts wherever its EXIF is", async () => {
    const exif = tiff({ 0x112: 6 });
    const asText = pngChunk(
      'tEXt',
      `Raw profile type exif\0\nexif\n${exif.length}\n${exif.toString('hex')}\n`,
    );
    for (const chunk of [pngChunk('eXIf', exif), asText]) {
      expect(await read(join(png.subarray(0, -12), chunk, png.subarray(-12)))).toMatchObject({
        width: 80,
        height: 120,
      });
    }
  });

  test('a RAW file with only a tiny preview is a photo, with a warning', async () => {
    expect(warningOf(await read(raws['image/x-adobe-dng']))?.message).toContain('80 × 120');
    const large = rawFiles(await quarters(1024, 680).jpeg().toBuffer(), jpeg, 1)['image/x-adobe-dng'];
    expect([warningOf(await read(large)), warningOf(await read(jpeg))]).toEqual([undefined, undefined]);
  });

  test('BigTIFF is read', async () => {
    expect(await read(await quarters().tiff({ bigtiff: true }).toBuffer())).toMatchObject({
      width: 120,
      height: 80,
    });
  });

  test.each(Object.keys(raws))('%s has the size of its largest preview', async (contentType) => {
    expect(await read(raws[contentType])).toMatchObject({
      contentType,
      raw: true,
      width: 80,
      height: 120,
      capturedAt: TAKEN,
    });
  });

  test('a HEIC is turned once, and EXIF at its end takes one more read', async () => {
    const note = join('Apple iOS\0\0\x01MM', directory({ 0x11: 'LIVE-1234' }, 14, { int: be }));
    const tags = { 0x10f: 'Apple', 0x110: 'iPhone 15', 0x112: 6, ...dated(undefined, { 0x927c: note }) };
    const file = heic({ width: 4032, height: 3024, properties: [box('irot', be(1, 3))], tags, gap: 2e6 });
    expect(await read(file)).toMatchObject({
      contentType: 'image/heic',
      width: 3024,
      height: 4032,
      capturedAt: TAKEN,
      camera: 'Apple iPhone 15',
      livePhotoId: 'LIVE-1234',
    });
    expect(reads).toHaveLength(1);
  });

  test('a plain JPEG needs nothing past its head', async () => {
    await read(join(withSegments(jpeg, exifSegment(dated())), Buffer.alloc(3e6)));
    expect(reads).toEqual([]);
  });

  test('EXIF is found behind large segments and stray bytes', async () => {
    const late = withSegments(
      jpeg,
      ...Array(4).fill([4, Buffer.alloc(60_000, 1)]),
      exifSegment(dated(), { magic: 'MM\0*' }),
    );
    const second = 2 + 60_004;
    expect(await read(join(late.subarray(0, second), '\0\0\xff', late.subarray(second)))).toMatchObject({
      width: 120,
      capturedAt: TAKEN,
    });
  });

  test("a PNG's metadata is found after its pixels", async () => {
    const packed = deflateSync(xmp(list('dc:description', 'Alt', 'Été')));
    const file = join(
      png.subarray(0, -12),
      pngChunk('IDAT', Buffer.alloc(500_000)),
      pngChunk('eXIf', tiff(dated())),
      pngChunk('iTXt', 'XML:com.adobe.xmp\0\x01\0\0\0', packed),
      png.subarray(-12),
    );
    expect(await read(file)).toMatchObject({ capturedAt: TAKEN, caption: 'Été' });
    expect(reads).toHaveLength(1);
  });
});

describe('dates', () => {
  test.each([
    ['1919:05:04 05:59:26', '1919-05-04T05:59:26'],
    ['2020:02:29 23:59:59', '2020-02-29T23:59:59'],
    ['2020-02-03T04:05:06.78+09:00', '2020-02-03T04:05:06'],
    ['2020:02:03   :  :  ', '2020-02-03T00:00:00'],
  ])('%s is kept as the wall clock', async (written, capturedAt) => {
    expect(await readWith(exifSegment(dated(written)))).toMatchObject({ capturedAt });
  });

  test.each([
    '0000:00:00 00:00:00',
    '    :  :     :  :  ',
    '',
    '2021:02:29 10:00:00',
    '2021:13:01 10:00:00',
    '2021:01:01 25:00:00',
    '1970:01:01 00:00:00',
  ])('"%s" falls back', async (written) => {
    expect((await readWith(exifSegment(dated(written)))).capturedAt).toBe('');
    expect((await readWith(exifSegment(dated(written, { 0x9004: '2021:03:04 05:06:07' })))).capturedAt).toBe(
      TAKEN,
    );
  });

  test('the date of the scene wins over the date of the scan, and that of an edit is a last resort', async () => {
    const scanned = exifSegment({
      0x132: '2024:01:01 10:00:00',
      ...dated('', { 0x9004: '2023:01:01 10:00:00' }),
    });
    expect(
      (await readWith(scanned, xmpSegment(xmp('', 'photoshop:DateCreated="1962-07-14"')))).capturedAt,
    ).toBe('1962-07-14T00:00:00');
    expect((await readWith(scanned, iptcSegment([55, '20210304'], [60, '050607+0100']))).capturedAt).toBe(
      TAKEN,
    );
    expect(await readWith(exifSegment({ 0x132: '2024:01:01 10:00:00' }))).toMatchObject({
      capturedAt: '2024-01-01T10:00:00',
      capturedFrom: 'CAPTURE_SOURCE_MODIFIED',
    });
  });
});

describe('text', () => {
  test.each([
    'OLYMPUS DIGITAL CAMERA   ',
    'SONY DSC',
    'SAMSUNG',
    '<Digimax S500 / Kenox S500>',
    'DCIM\\100GOPRO',
    'Exif_JPEG_420',
    'IMG_1234.JPG',
    'DCF 1.0',
    'MOULTRIE DIGITAL GAME CAMERA ',
    '<KENOX S1050  / Samsung S1050>',
    'KODAK Digital Still Camera',
    'KONICA MINOLTA DIGITAL CAMERA',
    'SAMSUNG CAMERA PICTURES',
    'Pentax K-5',
    '   ',
    '???',
  ])('"%s" is no caption', async (text) =>
    expect((await readWith(exifSegment({ 0x10e: text, 0x110: 'PENTAX K-5' }))).caption).toBe(''),
  );

  test.each(['My first digital camera', 'Honor', 'Samsung factory visit', '🎂'])(
    '"%s" is one',
    async (text) => {
      expect((await readWith(exifSegment({ 0x10e: text }))).caption).toBe(text);
    },
  );

  test('NULs, controls and legacy encodings are cleaned', async () => {
    const media = await readWith(
      exifSegment({
        0x10e: latin1('Caf\xe9 \x96 5\x80\x07\0junk'),
        0x10f: 'NIKON CORPORATION',
        0x110: 'NIKON D750\0\0',
        0x9c9e: Buffer.from('海;e\u0301te\u0301\0', 'utf16le'),
      }),
      iptcSegment([25, latin1('\xe9t\xe9')], [25, Buffer.from('Köln')]),
    );
    expect(media).toMatchObject({
      caption: 'Café – 5€',
      camera: 'NIKON D750',
      keywords: ['海', 'été', 'Köln'],
    });
  });

  test('an edited description wins, in its default language, and stays text', async () => {
    const languages =
      '<rdf:li xml:lang="fr">Non</rdf:li><rdf:li xml:lang="x-default">&lt;b&gt; &amp;amp; &#x1F600;</rdf:li>';
    const packet = xmp(
      `${list('dc:title', 'Alt', 'Title')}<dc:description><rdf:Alt>${languages}</rdf:Alt></dc:description>`,
    );
    expect((await readWith(exifSegment({ 0x10e: 'Old' }), xmpSegment(packet))).caption).toBe('<b> &amp; 😀');
  });

  test('captions and keywords are bounded', async () => {
    const words = Array.from({ length: 500 }, (_, n) => `word${n}`);
    const media = await readWith(
      xmpSegment(xmp(list('dc:description', 'Alt', 'a'.repeat(9000)) + list('dc:subject', 'Bag', ...words))),
    );
    expect([media.caption.length, media.keywords.length]).toEqual([2000, 100]);
  });

  test('another reader finds the same in generated metadata', async () => {
    const word = fc.stringMatching(/^[A-Za-zéß海&<>"' ]{1,30}$/).map((text) => `a ${text} z`);
    const escape = (text) => text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
    const date = fc
      .date({ min: new Date('1905-01-01'), max: new Date('2090-01-01'), noInvalidDate: true })
      .filter((when) => Math.abs(when.getTime()) >= 1000);
    const property = fc.asyncProperty(
      word,
      word,
      word,
      date,
      fc.constantFrom('II*\0', 'MM\0*'),
      async (caption, inXmp, inIptc, when, magic) => {
        const written = when.toISOString().slice(0, 19).replaceAll('-', ':').replace('T', ' ');
        const file = withSegments(
          jpeg,
          exifSegment(dated(written), { magic }),
          xmpSegment(xmp(list('dc:subject', 'Bag', escape(inXmp)))),
          iptcSegment([120, Buffer.from(caption)], [25, Buffer.from(inIptc)]),
        );
        const other = ExifReader.load(new DataView(new Uint8Array(file).buffer), { expanded: true });
        const media = await read(file);
        expect(media.capturedAt.replace(/\D/g, '')).toBe(
          other.exif.DateTimeOriginal.description.replace(/\D/g, ''),
        );
        expect(media.caption).toBe(other.iptc['Caption/Abstract'].description);
        expect(media.keywords).toEqual([
          ...new Set([other.xmp.subject.description, other.iptc.Keywords.description]),
        ]);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 40 });
  });
});

describe('videos', () => {
  test("an iPhone's clip gives its size, length, local date and Live Photo id from the file's end", async () => {
    const keys = {
      'com.apple.quicktime.creationdate': '2021-03-04T05:06:07-0800',
      'com.apple.quicktime.content.identifier': 'LIVE-1234',
      'com.apple.quicktime.make': 'Apple',
      'com.apple.quicktime.model': 'iPhone 15',
    };
    expect(
      await read(movie({ sideways: true, created: '2021-03-04T13:06:07Z', keys, gap: 3e6 })),
    ).toMatchObject({
      kind: 'MEDIA_KIND_VIDEO',
      contentType: 'video/quicktime',
      width: 1080,
      height: 1920,
      durationSeconds: 2.5,
      capturedAt: TAKEN,
      livePhotoId: 'LIVE-1234',
      camera: 'Apple iPhone 15',
    });
    expect(reads).toHaveLength(1);
  });

  test.each([
    [{}, { capturedAt: '2021-03-04T13:06:07', capturedFrom: 'CAPTURE_SOURCE_UTC' }],
    [
      { 'com.samsung.android.utc_offset': '-0800' },
      { capturedAt: TAKEN, capturedFrom: 'CAPTURE_SOURCE_UNSPECIFIED', utcOffsetMinutes: -480 },
    ],
  ])("the header's time with %j is %j", async (keys, date) => {
    expect(await read(movie({ brand: 'mp42', created: '2021-03-04T13:06:07Z', keys }))).toMatchObject({
      contentType: 'video/mp4',
      ...date,
    });
  });

  test('a clock that was never set gives no date', async () => {
    expect(await read(movie({ brand: '3gp4' }))).toMatchObject({ contentType: 'video/3gpp', capturedAt: '' });
  });
});

describeWith([FFMPEG], 'videos that ffmpeg wrote', () => {
  test.each([
    ['a.avi', 'video/x-msvideo'],
    ['-c:v mpeg4 a.mkv', 'video/x-matroska'],
    ['-c:v libvpx a.webm', 'video/webm'],
    ['-c:v mpeg4 a.mp4', 'video/mp4'],
  ])('%s has a size and a length', async (output, contentType) => {
    const media = await read(filmOf(png, output));
    expect(media).toMatchObject({ kind: 'MEDIA_KIND_VIDEO', contentType, width: 120, height: 80 });
    expect(media.durationSeconds).toBeCloseTo(1, 0);
  });

  test.each(['a.m4a', 'a.mka', 'a.wma'])('%s is sound alone', async (name) => {
    await expect(read(ffmpeg('', `-f lavfi -i sine -t 0.2 ${name}`).bytes)).rejects.toThrow(
      'sound recording',
    );
  });
});

describe('awkward files', () => {
  test.each([
    ['empty', Buffer.alloc(0), 'empty'],
    ['text', Buffer.from('G'.repeat(2000)), 'not a photo'],
    ['SVG', Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'), 'not a photo'],
    ['a JPEG cut in its headers', jpeg.subarray(0, 30), 'damaged'],
    ['a video without its index', movie({ gap: 1000 }).subarray(0, 900), 'still being copied'],
    ['a RAW file without a preview', tiff({ 0x10f: 'OLYMPUS' }, { magic: 'IIRO' }), 'no preview'],
  ])('%s is refused', async (_name, bytes, why) => {
    await expect(read(bytes, 'a.jpg')).rejects.toMatchObject({
      kind: 'unprocessable',
      message: expect.stringContaining(why),
    });
  });

  test('damaged EXIF does not cost the photo', async () => {
    expect(await readWith([1, 'Exif\0\0II*\0\xff\xff\xff\x7f'])).toMatchObject({
      width: 120,
      capturedAt: '',
    });
  });

  test("a storage's error passes through", async () => {
    const file = heic({ width: 9, height: 9, gap: 1e5 });
    await expect(
      readMedia(storage, { key: 'gone.heic', size: file.length }, file.subarray(0, 65_536)),
    ).rejects.toMatchObject({ kind: 'not-found' });
  });

  const times = (count, bytes) => Buffer.concat(Array(count).fill(bytes));
  const heifOf = (...boxes) =>
    join(box('ftyp', 'heic', be(4, 0)), fullBox('meta', fullBox('pitm', be(2, 1)), ...boxes));
  test.each([
    [
      'points at one large part again and again',
      () =>
        heifOf(
          fullBox('iref', times(4000, box('auxl', be(2, 2, 1, 1)))),
          box(
            'iprp',
            box('ipco', box('auxC', Buffer.alloc(8e6))),
            fullBox('ipma', be(4, 1), be(2, 2), be(1, 1, 1)),
          ),
        ),
    ],
    [
      'is nothing but small parts',
      () => box('moov', box('mvhd'), times(100, box('trak', times(4000, box('free'))))),
    ],
  ])('a file that %s is given up on', async (_what, make) => {
    await expect(read(make())).rejects.toMatchObject({
      kind: 'unprocessable',
      cause: { message: 'The headers are too large or too scattered' },
    });
  });

  test('any damage gives an answer or a refusal', async () => {
    const written = ['png', 'webp', 'avif', 'tiff', 'gif'].map((format) =>
      quarters(16, 16)
        .withExif({ IFD0: { Make: 'A' } })
        .toFormat(format)
        .toBuffer(),
    );
    const files = [
      ...(await Promise.all(written)),
      ...Object.values(raws),
      withSegments(
        jpeg,
        exifSegment(dated()),
        xmpSegment(xmp(list('dc:subject', 'Bag', 'a'))),
        iptcSegment([25, 'b']),
      ),
      heic({ width: 9, height: 9, tags: dated() }),
      movie({ keys: { a: 'b' } }),
      ...['bmp-jxl/export.jxl', 'bmp-jxl/scan.bmp', 'camcorder/00001.MTS', 'camcorder/MOV001.MOD'].map(
        (path) => readFileSync(`test/fixtures/cases/${path}`),
      ),
      join('\x1a\x45\xdf\xa3\x87\x42\x82\x84webm\x44\x89\x84', Buffer.alloc(40, 0x81)),
      join('RIFF\0\0\0\0AVI LIST\0\0\0\0hdrlavih\x38\0\0\0', Buffer.alloc(56, 1)),
    ];
    const changes = fc.array(
      fc.tuple(fc.nat(600), fc.oneof(fc.constantFrom(0, 1, 0x7f, 0xff), fc.nat(255))),
      { maxLength: 12 },
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...files),
      changes,
      fc.option(fc.nat(700), { freq: 2 }),
      async (file, changed, cut) => {
        const bytes = Buffer.from(file.subarray(0, cut ?? 3000));
        for (const [at, value] of changed) bytes[at] = value;
        const outcome = await readMedia(storage, { key: 'a', size: bytes.length }, bytes).catch(
          (error) => error,
        );
        if (outcome.kind === 'unprocessable') return;
        for (const number of [outcome.width, outcome.height]) expect(number >>> 0).toBe(number);
        expect(outcome.durationSeconds).toBeGreaterThanOrEqual(0);
        expect(outcome.capturedAt).toMatch(/^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)?$/);
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 2000 });
  });
});
