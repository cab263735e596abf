import { readFileSync } from 'node:fs';
import { be, box, fullBox, join, movie } from '../../../../test/support/media/containers.js';
import { ffmpeg, filmOf } from '../../../../test/support/media/ffmpeg.js';
import { quarters } from '../../../../test/support/media/pixels.js';
import { useReader } from '../../../../test/support/media/read.js';
import { describeWith } from '../../../../test/support/servers/describe-with.js';
import { FFMPEG } from '../../../../test/support/servers/programs.js';

const { read, reads } = useReader();
const png = await quarters(120, 90).png().toBuffer();
const example = (path) => readFileSync(`test/fixtures/cases/${path}`);
const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const text = (type, value) => box(type, be(2, value.length, 0), value);
const TAKEN = '2021-03-04T05:06:07';
const UTC = '2021-03-04T13:06:07';
const WALL_CLOCK = { capturedAt: TAKEN, capturedFrom: 'CAPTURE_SOURCE_UNSPECIFIED' };

describe('dates of movies', () => {
  const SONY = '<NonRealTimeMeta><CreationDate value="2021-03-04T05:06:07-08:00"/></NonRealTimeMeta>';
  const withUserData = (...userData) => movie({ brand: 'mp42', created: `${UTC}Z`, userData });

  test.each([
    [
      'user data',
      withUserData(box('date', '2021-03-04T05:06:07-0800')),
      { ...WALL_CLOCK, utcOffsetMinutes: -480 },
    ],
    [
      'user data in UTC',
      movie({ userData: [text('©day', `${UTC}Z`)] }),
      { capturedAt: UTC, capturedFrom: 'CAPTURE_SOURCE_UTC' },
    ],
    ['a year that the header fills in', withUserData(text('©day', '2021')), { capturedAt: UTC }],
    [
      'the year of an old film',
      withUserData(text('©day', '1987')),
      { capturedAt: '1987-01-01T00:00:00', capturedPrecision: 'DATE_PRECISION_YEAR' },
    ],
    [
      "Nikon's box",
      withUserData(box('NCDT', box('NCTG', be(4, 0x12), be(2, 2, 20), '2021:03:04 05:06:07\0'))),
      WALL_CLOCK,
    ],
    [
      "Sony's XML",
      join(withUserData(), fullBox('meta', fullBox('hdlr', be(4, 0), 'nrtm'), fullBox('xml ', SONY))),
      { ...WALL_CLOCK, utcOffsetMinutes: -480 },
    ],
    ["a GoPro's header", movie({ created: `${TAKEN}Z`, userData: [box('FIRM', 'HD7')] }), WALL_CLOCK],
    [
      'a header that counts from 1970',
      movie({ created: '1946-05-29T08:55:06Z' }),
      { capturedAt: '2012-05-29T08:55:06' },
    ],
    [
      'a header that was set by hand',
      movie({ created: '1962-07-14T12:00:00Z' }),
      { capturedAt: '1962-07-14T12:00:00' },
    ],
    [
      'an offset and no time',
      movie({ keys: { 'com.samsung.android.utc_offset': '+0100' } }),
      { capturedAt: '' },
    ],
  ])('from %s', async (_where, file, date) => {
    expect(await read(file)).toMatchObject(date);
  });

  test('the example has its date', async () => {
    expect(await read(example('video-dates/c.mp4'))).toMatchObject({
      ...WALL_CLOCK,
      capturedAt: '2016-03-25T11:47:00',
    });
  });

  test.each(['+48.8500-002.2500+035.000/', '+4851-00215/', '+485100.0-0021500.0/'])(
    '%s is a position',
    async (written) => {
      expect((await read(withUserData(text('©xyz', written)))).position).toEqual({
        latitude: expect.closeTo(48.85, 5),
        longitude: -2.25,
      });
    },
  );
});

test.each(['00001.MTS', 'MOV001.MOD', 'wide.avi'])(
  'the camcorder file %s is 16:9, and has a length',
  async (name) => {
    const { width, height, durationSeconds } = await read(example(`camcorder/${name}`));
    expect(width / height).toBeCloseTo(16 / 9, 2);
    expect(durationSeconds).toBeCloseTo(0.6, 0);
  },
);

describeWith([FFMPEG], 'videos that ffmpeg wrote', () => {
  test.each([
    '-c:v libx264 -pix_fmt yuv420p a.m2ts',
    '-c:v libx264 -pix_fmt yuv422p -flags +ildct+ilme -x264-params cqm=jvt a.ts',
    '-c:v mpeg2video a.ts',
    '-c:v mpeg2video -output_ts_offset 95441.9 a.m2ts',
    '-c:v mpeg2video a.vob',
    '-c:v mpeg4 a.avi',
    '-c:v mpeg4 a.mkv',
    '-c:v libvpx a.webm',
    '-c:v mpeg4 a.mov',
    '-c:v libx264 -pix_fmt yuv420p -ar 44100 a.flv',
    '-c:v wmv2 a.wmv',
  ])('%s has its anamorphic size and its length', async (output) => {
    const media = await read(filmOf(png, `-vf scale=120:90,setsar=4/3 ${output}`));
    expect([media.width, media.height]).toEqual([160, 90]);
    expect(Math.abs(media.durationSeconds - 1)).toBeLessThan(0.15);
  });

  test.each(['-c:v mpeg1video a.mpg', '-c:v libx265 -preset ultrafast -pix_fmt yuv420p a.ts'])(
    '%s has its size and length',
    async (output) => {
      expect(await read(filmOf(png, output))).toMatchObject({
        width: 120,
        height: 90,
        durationSeconds: expect.closeTo(1, 1),
      });
    },
  );

  test.each([
    ['-c:v mpeg4 a.avi', 'vprp'],
    ['-c:v libx264 -pix_fmt yuv420p a.avi', 'vprp'],
    ['-c:v libx264 -pix_fmt yuv420p a.mp4', 'pasp'],
  ])('%s without its %s takes the shape from the codec', async (output, part) => {
    const file = filmOf(png, `-vf setsar=4/3 ${output}`);
    file.write('JUNK', file.indexOf(part));
    expect(await read(file)).toMatchObject({ width: 160, height: 90 });
  });

  test('a long recording is read at its two ends', async () => {
    const { bytes } = ffmpeg('', '-f lavfi -i testsrc=s=64x48 -t 20 -c:v mpeg2video -muxrate 2M a.m2ts');
    expect((await read(bytes)).durationSeconds).toBeCloseTo(20, 1);
    expect(reads).toHaveLength(1);
  });

  test('AVCHD gives the date and maker that are in its video', async () => {
    const { bytes } = ffmpeg(png, '-i IN -c:v libx264 -pix_fmt yuv420p a.h264');
    const packs = hex('03 18 02202103 19 04050607 e0 01080123');
    const note = join(hex('17ee8c60f84d11d98cd60800200c9a66'), 'MDPM', packs);
    const picture = bytes.lastIndexOf(hex('00000165'));
    const stream = join(
      bytes.subarray(0, picture),
      hex('000001 06 05'),
      be(1, note.length),
      note,
      '\x80',
      bytes.subarray(picture),
    );
    const file = ffmpeg(stream, '-f h264 -i IN -c copy -bsf:v setts=ts=N -muxrate 1M a.m2ts').bytes;
    expect(await read(file)).toMatchObject({ ...WALL_CLOCK, camera: 'Sony' });
  });

  test('a DV tape in an AVI gives its date and shape', async () => {
    const tape = ffmpeg(
      png,
      `-i IN -s 720x576 -r 25 -aspect 16:9 -pix_fmt yuv420p -metadata creation_time=${TAKEN}Z a.dv`,
    ).bytes;
    const file = ffmpeg(tape, '-f dv -i IN -c copy a.avi').bytes;
    file.write('JUNK', file.indexOf('vprp'));
    expect(await read(file)).toMatchObject({ ...WALL_CLOCK, width: 1024, height: 576 });
  });

  test.each(['a.mp4', 'a.mkv', 'a.wmv'])("the header's time of %s is marked as UTC", async (name) => {
    expect(await read(filmOf(png, `-metadata creation_time=${UTC}Z ${name}`))).toMatchObject({
      capturedAt: UTC,
      capturedFrom: 'CAPTURE_SOURCE_UTC',
    });
  });

  test.each(['a.mp4', 'a.mov'])('%s gives its position and title', async (name) => {
    expect(
      await read(filmOf(png, `-metadata location=+48.5-002.25/ -metadata title=Été ${name}`)),
    ).toMatchObject({
      position: { latitude: 48.5, longitude: -2.25 },
      title: 'Été',
      caption: 'Été',
    });
  });
});
