import { deflateSync } from 'node:zlib';
import sharp from 'sharp';
import { clean, decoded, lasting, mapValues, warnings } from '../../../test/support/media/cleaning.js';
import {
  be,
  box,
  dated,
  exifSegment,
  join,
  le,
  pngChunk,
  tiff,
  withSegments,
  xmp,
  xmpSegment,
} from '../../../test/support/media/containers.js';
import { located, placeTags, tagsOf, TOWN, tracesIn } from '../../../test/support/media/exiftool.js';
import { ffmpeg, filmOf, heicOf } from '../../../test/support/media/ffmpeg.js';
import { animation, quarters } from '../../../test/support/media/pixels.js';
import { describeWith } from '../../../test/support/servers/describe-with.js';
import { EXIFTOOL, FFMPEG } from '../../../test/support/servers/programs.js';
import { bufferSource } from '../byte-source.js';
import { planCleaning } from './clean.js';
import { unitFilter } from './frames.js';

const GPS = {
  0x8825: {
    tags: {
      1: 'N',
      2: {
        fractions: [
          [46, 1],
          [1, 1],
          [143_571, 10_000],
        ],
      },
    },
  },
};

/** A JPEG with an HDR gain map, which has a position of its own, and then a motion clip. */
function withGainMap(jpeg, clip) {
  const spaces = {
    hdrgm: 'http://ns.adobe.com/hdr-gain-map/1.0/',
    Container: 'http://ns.google.com/photos/1.0/container/',
    Item: 'http://ns.google.com/photos/1.0/container/item/',
  };
  const map = withSegments(
    jpeg,
    exifSegment(GPS),
    xmpSegment(xmp('', `hdrgm:GainMapMax="2.5" photoshop:City="${TOWN}"`, spaces)),
  );
  const items = ['Primary', 'GainMap', 'MotionPhoto'].map(
    (role) => `<rdf:li rdf:parseType="Resource"><Container:Item Item:Semantic="${role}"/></rdf:li>`,
  );
  const directory = xmpSegment(
    xmp(
      `<Container:Directory><rdf:Seq>${items.join('')}</rdf:Seq></Container:Directory>`,
      'hdrgm:Version="1.0"',
      spaces,
    ),
  );
  const first = (length) => {
    const entries = join(le(4, 0x30000, length, 0, 0), le(4, 0, map.length, Math.max(0, length - 10), 0));
    return withSegments(
      jpeg,
      [2, 'MPF\0', tiff({ 0xb000: Buffer.from('0100'), 0xb001: 2, 0xb002: entries })],
      directory,
    );
  };
  return join(first(first(0).length), map, clip);
}

async function generatedFiles() {
  const picture = () => sharp(png).withIccProfile('p3').withMetadata({ orientation: 6 });
  const png = await quarters().png().toBuffer();
  const jpeg = await sharp(png).jpeg().toBuffer();
  const film = (options) => filmOf(png, `-pix_fmt yuv420p ${options}`);
  const subtitled = (name) =>
    ffmpeg(
      Buffer.from(`1\n00:00:00,000 --> 00:00:01,000\n${TOWN} 46.0206\n`),
      `-f srt -i IN -f lavfi -i testsrc=s=64x48 -t 1 -c:s mov_text -timecode 01:00:00:00 ${name}`,
    ).bytes;
  const tagged = located({
    'plain.jpg': await picture().jpeg().toBuffer(),
    'plain.png': await picture().png().toBuffer(),
    'plain.webp': await picture().webp().toBuffer(),
    'plain.avif': await picture().avif({ effort: 0 }).toBuffer(),
    'plain.heic': heicOf(png),
    'animated.gif': await animation('gif', 60, 50),
    'animated.webp': await animation('webp', 60, 50),
    'messages.mp4': film(
      `-bsf:v h264_metadata=sei_user_data=086f3693-b7b3-4f2c-9653-21492feee5b8+${TOWN} -movflags +faststart out.mp4`,
    ),
    'hevc.mov': film('-c:v libx265 -preset ultrafast -tag:v hvc1 -c:a pcm_s16le out.mov'),
    'subtitles.mov': subtitled('out.mov'),
  });
  const clip = tagged['messages.mp4'];
  const progressive = await sharp(png).jpeg({ progressive: true }).toBuffer();
  const secondScan = progressive.lastIndexOf('ffda', -1, 'hex');
  const thumbnail = withSegments(jpeg, exifSegment(GPS));
  const oldExif = join('Exif\0\0', tiff({ ...GPS, ...dated() }));
  return {
    ...tagged,
    'hidden-places.jpg': withSegments(
      jpeg,
      exifSegment(
        { 0x10f: `Maker\0${TOWN}`, ...GPS, ...dated(undefined, { 0x927c: Buffer.from(TOWN) }) },
        { afterHeader: `${TOWN} `, next: { 0x201: { bytesAt: thumbnail }, 0x202: thumbnail.length } },
      ),
      [1, 'http://ns.adobe.com/xmp/extension/\0', '0'.repeat(32), be(4, 7, 0), TOWN],
      [11, 'JP', be(2, 1), be(4, 1), box('jumb', box('json', TOWN))],
      [0, 'JFXX\0\x10', thumbnail],
    ),
    'between-scans.jpg': join(
      progressive.subarray(0, secondScan),
      '\xff\xfe\0\x09',
      TOWN,
      progressive.subarray(secondScan),
    ),
    'gain-map.jpg': withGainMap(jpeg, clip),
    'motion.jpg': join(tagged['plain.jpg'], clip, `MCC_Data${TOWN}SEFT`),
    'motion.heic': join(tagged['plain.heic'], box('mpvd', clip)),
    'old-exif.png': join(
      png.subarray(0, 33),
      pngChunk(
        'zTXt',
        'Raw profile type exif\0\0',
        deflateSync(`\nexif\n${oldExif.length}\n${oldExif.toString('hex')}\n`),
      ),
      pngChunk('caBX', TOWN),
      png.subarray(33),
      TOWN,
    ),
    'trailers.mp4': join(
      clip,
      box('free', TOWN),
      box('uuid', Buffer.alloc(16), TOWN),
      box('mdat', TOWN),
      `${TOWN}, in no box`,
    ),
  };
}

describeWith([EXIFTOOL, FFMPEG], 'cleaning generated files', () => {
  const NAMES = [
    ...['plain.jpg', 'hidden-places.jpg', 'between-scans.jpg', 'gain-map.jpg', 'motion.jpg'],
    ...['plain.png', 'old-exif.png', 'plain.webp', 'animated.webp', 'animated.gif'],
    ...[
      'plain.avif',
      'plain.heic',
      'motion.heic',
      'messages.mp4',
      'trailers.mp4',
      'hevc.mov',
      'subtitles.mov',
    ],
  ];
  let originals, cleaned, before, after;

  beforeAll(async () => {
    originals = await generatedFiles();
    cleaned = await mapValues(originals, clean);
    expect(NAMES.filter((name) => !cleaned[name])).toEqual([]);
    [before, after] = [tagsOf(originals), tagsOf(cleaned)];
  });

  test.each(NAMES)(
    '%s loses its place, and keeps its length, pixels, date, orientation and colour',
    async (name) => {
      expect(tracesIn(originals[name], originals[name])).not.toEqual([]);
      expect(tracesIn(cleaned[name], originals[name])).toEqual([]);
      expect(placeTags(after[name])).toEqual([]);
      expect(JSON.stringify(after[name])).not.toContain(TOWN);
      expect(warnings(before[name])).toEqual(expect.arrayContaining(warnings(after[name])));
      expect(cleaned[name]).toHaveLength(originals[name].length);
      expect(await decoded(cleaned[name])).toEqual(await decoded(originals[name]));
      // A motion clip goes, and its date with it.
      if (!/motion|gain/.test(name)) expect(lasting(after[name])).toEqual(lasting(before[name]));
    },
  );

  test('a gain map stays listed, and the clip after it does not', () => {
    const values = (wanted) =>
      after['gain-map.jpg'].filter(([name]) => name === wanted).flatMap(([, value]) => value);
    expect(values('GainMapMax')).toEqual([2.5]);
    expect(values('NumberOfImages')).toEqual([2]);
    expect(values('DirectoryItemSemantic').sort()).toEqual(['GainMap', 'Primary']);
  });

  test.each(NAMES)('any range of %s is that part of the whole', async (name) => {
    const { length } = originals[name];
    for (let start = 0; start < length; start += Math.ceil(length / 23)) {
      const end = Math.min(length - 1, start + ((start * 7) % length));
      const part = await clean(originals[name], { start, end }, 1 + (start % 500));
      expect(part.equals(cleaned[name].subarray(start, end + 1))).toBe(true);
    }
  });

  test.each(NAMES)('%s, cut or damaged, is refused or has no place', async (name) => {
    const original = originals[name];
    let state = Number(process.env.TEST_SEED ?? 1);
    const below = (limit) => Math.floor(((state = (state * 48_271) % 0x7fff_ffff) / 0x7fff_ffff) * limit);
    const leaks = [];
    for (let round = 0; round < 300; round += 1) {
      const at = below(original.length);
      const damaged = Buffer.from(round % 5 === 0 ? original.subarray(0, at + 1) : original);
      damaged[at] = [damaged[at], 0, 0xff, below(256), damaged[at] ^ (1 << below(8))][round % 5];
      const bytes = await clean(damaged);
      if (bytes && (bytes.length !== damaged.length || tracesIn(bytes, original).length > 0))
        leaks.push([at, damaged[at]]);
    }
    expect(leaks).toEqual([]);
  });

  test('what cannot be cleaned with certainty is refused', async () => {
    const png = await quarters().png().toBuffer();
    const files = {
      tiff: await sharp(png).tiff().toBuffer(),
      'a JPEG with no end': join(originals['plain.jpg'].subarray(0, -2), TOWN),
      'a movie in fragments': filmOf(png, '-movflags frag_keyframe+empty_moov out.mp4'),
      'Motion JPEG': filmOf(png, '-c:v mjpeg out.mov'),
      'a camcorder stream': filmOf(png, 'out.m2ts'),
      'nothing at all': Buffer.alloc(0),
    };
    const plans = await mapValues(files, (bytes) => planCleaning(bufferSource(bytes)));
    expect(Object.keys(files).filter((name) => plans[name])).toEqual([]);
  });
});

test('a harmless tag that points at the position is dropped', async () => {
  const exif = tiff({ 0x11a: { fractions: [[72, 1]] }, ...GPS });
  const seconds = le(4, 143_571, 10_000);
  exif.writeUInt32LE(exif.indexOf(seconds), 18);
  const jpeg = withSegments(await quarters().jpeg().toBuffer(), [1, 'Exif\0\0', exif]);
  expect((await clean(jpeg)).includes(seconds)).toBe(false);
});

test("a frame's message of any length becomes filler of that length", () => {
  for (let length = 3; length < 800; length += 1) {
    const frame = join(be(4, length + 1), '\x06\x05', 'x'.repeat(length - 1));
    unitFilter('avc', 4)(frame);
    let at = 5;
    while (frame[at] === 3) {
      let size = 0;
      do size += frame[++at];
      while (frame[at] === 255);
      at += 1 + size;
    }
    expect([frame.includes('xx'), at, frame[at]]).toEqual([false, frame.length - 1, 0x80]);
  }
});
