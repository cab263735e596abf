import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { caseFile, ffmpeg, filmOf } from '../../../test/support/media/ffmpeg.js';
import { movie } from '../../../test/support/media/containers.js';
import {
  colourAt,
  cornersOf,
  distance,
  plain,
  quarters,
  sizeOf,
  UPRIGHT,
} from '../../../test/support/media/pixels.js';
import { fit, useRendering } from '../../../test/support/media/render.js';
import { describeWith } from '../../../test/support/servers/describe-with.js';
import { FFMPEG } from '../../../test/support/servers/programs.js';
import { parseStream } from './commands.js';

const png = await quarters(176, 144).png().toBuffer();

test.each([
  ['displaymatrix: rotation of -90.00', false],
  ['Display Matrix: rotation of -90.00', false],
  ['Display Matrix: rotation of -0.00', true],
])('whether H.264 is copied, after "%s"', (sideData, playable) => {
  const stream = '  Stream #0:0[0x1](und): Video: h264 (High), yuv420p(progressive), 176x144, 20 kb/s';
  expect(parseStream(`${stream}\n    Side data:\n      ${sideData} degrees`)).toMatchObject({ playable });
});

describeWith([FFMPEG], 'videos', () => {
  const { render, scanned, make, converter, storage } = useRendering();

  async function playable(bytes, key) {
    const { original } = await scanned(bytes, key);
    const path = join(storage.name, 'playable.mp4');
    await converter.writePlayable({ ...(await storage.locate(original.key)), ...original }, path);
    const video = readFileSync(path);
    const { bytes: frame, printed } = ffmpeg(video, '-noautorotate -i IN -frames:v 1 frame.png');
    return { video, frame, described: printed.split('Stream mapping')[0] };
  }

  test.each([
    '-pix_fmt yuv420p a.mp4',
    '-c:v libx265 -preset ultrafast -pix_fmt yuv420p10le a.mov',
    '-ar 8000 -c:a aac a.3gp',
    '-c:v mjpeg -c:a pcm_u8 a.avi',
    '-c:v libvpx a.webm',
    '-flags +ildct -pix_fmt yuv420p -c:v libx264 -c:a ac3 -mpegts_m2ts_mode 1 a.m2ts',
    'a.mpg',
    'a.wmv',
    'a.flv',
  ])('%s gets a poster, and plays as H.264 with its index first', async (output) => {
    const film = filmOf(png, output);
    expect(await cornersOf(await render(film))).toBe(UPRIGHT);
    const { video, frame, described } = await playable(film);
    expect(await cornersOf(frame)).toBe(UPRIGHT);
    expect(described).toMatch(/Video: h264 .*yuv420p[(,][^]*Audio: aac/);
    expect(video.indexOf('moov')).toBeLessThan(video.indexOf('mdat'));
  });

  test('a turned video is upright everywhere, and its location is gone', async () => {
    const film = filmOf(
      png,
      '-pix_fmt yuv420p -metadata location=+48.8583+002.2945/ -metadata:s:v handler_name=secret -metadata title=secret a.mp4',
    );
    // A quarter turn clockwise, as a phone held upright writes it.
    const matrix = film.indexOf('tkhd') + 44;
    [0, 0x10000, 0, -0x10000, 0].forEach((value, n) => film.writeInt32BE(value, matrix + 4 * n));
    expect(film.includes('loci')).toBe(true);
    const source = await scanned(film);
    expect(source.media).toMatchObject({ width: 144, height: 176 });
    const [poster] = await make(source, [fit(500, 500)]);
    const { video, frame } = await playable(film);
    for (const picture of [poster, frame]) {
      expect([await sizeOf(picture), await cornersOf(picture)]).toEqual(['144x176', 'blue red white green']);
    }
    expect(['loci', '48.85', 'secret'].filter((text) => video.includes(text))).toEqual([]);
  });

  test('H.264 that browsers play keeps its frames, and loses all else', async () => {
    const film = filmOf(
      png,
      '-pix_fmt yuv420p -bsf:v h264_metadata=sei_user_data=086f3693-b7b3-4f2c-9653-21492feee5b8+secret -metadata location=+48.8583+002.2945/ a.mp4',
    );
    expect(film.includes('secret')).toBe(true);
    const { video, frame } = await playable(film);
    expect(frame.equals(ffmpeg(film, '-i IN -frames:v 1 frame.png').bytes)).toBe(true);
    expect(['loci', 'secret'].filter((text) => video.includes(text))).toEqual([]);
  });

  test('wide pixels become square, and odd sides even', async () => {
    const film = filmOf(png, '-vf scale=175:143,setsar=2 -c:v mjpeg a.mov');
    expect((await scanned(film)).media).toMatchObject({ width: 350, height: 143 });
    expect(await sizeOf((await playable(film)).frame)).toBe('350x144');
  });

  /** The poster and the first frame of the playable copy. */
  const picturesOf = async (film) => [await render(film, fit(2000, 2000)), (await playable(film)).frame];

  test.each([
    ['00001.MTS', '640x360'],
    ['MOV001.MOD', '512x288'],
    ['wide.avi', '512x288'],
  ])("a camcorder's %s is shown at 16:9", async (name, size) => {
    expect(await Promise.all((await picturesOf(caseFile(`camcorder/${name}`))).map(sizeOf))).toEqual([
      size,
      size,
    ]);
  });

  test('H.264 with wide pixels is not copied as it is', async () => {
    const pictures = await picturesOf(filmOf(png, '-vf setsar=2 -pix_fmt yuv420p a.mp4'));
    expect(await Promise.all(pictures.map(sizeOf))).toEqual(['352x144', '352x144']);
  });

  test.each([
    '-c:v libx264 -g 12 -flags +ildct+ilme -mpegts_m2ts_mode 1 a.m2ts',
    '-c:v libx264 -flags +ildct+ilme a.mp4',
    '-c:v mpeg2video -q:v 2 -flags +ildct+ilme -top 1 -f vob a.mod',
  ])('movement in interlaced %s leaves no comb', async (output) => {
    const moving =
      "color=black:320x240:50:4[a];color=white:80x240:50[b];[a][b]overlay=x='mod(n*12,240)':shortest=1";
    const film = ffmpeg('', `-filter_complex ${moving},interlace=lowpass=0 -pix_fmt yuv420p ${output}`).bytes;
    /** The largest step between two rows, which are all alike in the scene. */
    async function comb(picture) {
      const grey = await sharp(picture).greyscale().raw().toBuffer();
      return distance([...grey.subarray(320 * 100, 320 * 101)], [...grey.subarray(320 * 101, 320 * 102)]);
    }
    expect(await comb(ffmpeg(film, '-i IN -frames:v 1 frame.png').bytes)).toBeGreaterThan(150);
    for (const picture of await picturesOf(film)) {
      expect(await comb(picture)).toBeLessThan(40);
      expect((await sharp(picture).stats()).channels[0]).toMatchObject({ min: 0, max: 255 });
    }
  });

  test('HD that names no colour matrix keeps its colours', async () => {
    const green = await plain('#1ec81e', 1280, 720).png().toBuffer();
    const film = filmOf(
      green,
      '-t 0.2 -vf scale=out_color_matrix=bt709,format=yuv420p,setparams=colorspace=unknown -c:v libx264 a.m2ts',
    );
    for (const picture of await picturesOf(film))
      expect(distance(await colourAt(picture), [30, 200, 30])).toBeLessThan(8);
  });

  test.each(['aac-first.MOV', 'apac-first.MOV'])(
    '%s plays with the sound that can be decoded',
    async (name) => {
      const { video, frame } = await playable(caseFile(`spatial-audio/${name}`));
      expect(await sizeOf(frame)).toBe('320x240');
      const { printed } = ffmpeg(video, '-i IN -af volumedetect sound.wav');
      expect(Number(/max_volume: (\S+) dB/.exec(printed)[1])).toBeGreaterThan(-40);
    },
  );

  test.each([
    ['of an unknown kind', 'apac'],
    ['not what it says', 'ac-3'],
  ])('a video whose only sound is %s plays in silence', async (_name, codec) => {
    const film = filmOf(png, '-pix_fmt yuv420p -c:a pcm_s16le a.mov');
    film.write(codec, film.lastIndexOf('sowt'));
    const { frame, described } = await playable(film);
    expect(await cornersOf(frame)).toBe(UPRIGHT);
    expect(described).not.toContain('Audio:');
  });

  test('HDR is brought to the ordinary range', async () => {
    // In PQ, the white of paper is a signal of 58%, which would show as grey.
    const paper = await plain('#949494', 64, 64).png().toBuffer();
    const film = filmOf(
      paper,
      '-c:v libx265 -preset ultrafast -vf format=yuv420p10le,setparams=color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc a.mp4',
    );
    const { frame, described } = await playable(film);
    expect(described).toContain('yuv420p(tv, bt709');
    for (const picture of [frame, await render(film)])
      expect((await colourAt(picture))[1]).toBeGreaterThan(190);
  });

  test("a file's name is never an argument", async () => {
    const { frame } = await playable(filmOf(png, 'a.avi'), '-i concat:a|b; $(x) "%d"\n.avi');
    expect(await cornersOf(frame)).toBe(UPRIGHT);
  });

  test('a playlist behind the signature of a video is not followed', async () => {
    await scanned(filmOf(png, 'a.avi'), 'hidden.avi');
    const posing = Buffer.from(
      `FLV\x01\n#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${storage.name}/hidden.avi\n#EXT-X-ENDLIST\n`,
    );
    await expect(render(posing)).rejects.toMatchObject({ kind: 'unprocessable' });
  });

  test('a video with no frames is refused', async () => {
    await expect(render(movie())).rejects.toMatchObject({ kind: 'unprocessable' });
  });
});
