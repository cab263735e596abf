import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ffmpeg, filmOf } from '../../../test/support/media/ffmpeg.js';
import { movie } from '../../../test/support/media/containers.js';
import { colourAt, cornersOf, plain, quarters, sizeOf, UPRIGHT } from '../../../test/support/media/pixels.js';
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
