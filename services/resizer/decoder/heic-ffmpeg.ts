import { execFile } from 'node:child_process';
import type { Size } from '../../media/orientation.js';
import type { CodedImage } from './heic-tiles.js';
import type { Pixels } from './pixels.js';
import type { NativeDecoder } from './protocol.js';

// ffmpeg decodes HEVC several times as fast as WebAssembly does. Few of its versions read a HEIC's grid,
// so it is given the tiles as the frames of a video, and told how to lay them out.

/** ffmpeg's names for the matrices of ITU-T H.273. libheif takes 2, "unspecified", for BT.601. */
const MATRICES: Record<number, string> = { 1: 'bt709', 2: 'bt601', 5: 'bt601', 6: 'bt601', 9: 'bt2020' };
const TURNS = {
  irot: ['null', 'transpose=cclock', 'hflip,vflip', 'transpose=clock'],
  imir: ['vflip', 'hflip'],
};
/** A coded picture is padded to whole blocks, and its rows to whole words. */
const PADDING = 2;
const MIN_PIXEL_LIMIT = 256 * 256;

function filtersFor({ width, height, columns, rows, turns, coding }: CodedImage, size: Size): string {
  const sideways = turns.filter(({ type, value }) => type === 'irot' && value % 2 === 1).length % 2 === 1;
  const scale = [
    ...(sideways ? [size.height, size.width] : [size.width, size.height]),
    'flags=lanczos+accurate_rnd+full_chroma_int',
    ...(coding
      ? [`in_color_matrix=${MATRICES[coding.matrix]}`, `in_range=${coding.fullRange ? 'pc' : 'tv'}`]
      : []),
  ];
  return [
    ...(columns * rows > 1 ? [`tile=${columns}x${rows}`] : []),
    `crop=${width}:${height}:0:0:exact=1`,
    `scale=${scale.join(':')}`,
    'format=rgb24',
    ...turns.map(({ type, value }) => TURNS[type][value]),
  ].join(',');
}

/** The image at `size`, turned, in its own colour space. Undefined if ffmpeg fails or has any complaint. */
export function decodeWithFfmpeg(
  { program, timeoutSeconds }: NativeDecoder,
  image: CodedImage,
  size: Size,
): Promise<Pixels | undefined> {
  if (image.coding && !MATRICES[image.coding.matrix]) return Promise.resolve(undefined);
  const maxPixels = Math.min(2 ** 31 - 1, Math.max(MIN_PIXEL_LIMIT, PADDING * image.tilePixels));
  const args = [
    // The time limit ends it even if this process has been killed meanwhile.
    ...['-v', 'error', '-xerror', '-timelimit', `${timeoutSeconds}`, '-filter_threads', '1'],
    ...['-protocol_whitelist', 'pipe', '-f', 'hevc', '-probesize', '32', '-noautorotate'],
    ...['-max_pixels', `${maxPixels}`, '-err_detect', 'explode', '-threads', '1', '-i', 'pipe:0'],
    ...['-vf', filtersFor(image, size), '-frames:v', '1', '-threads', '1', '-f', 'rawvideo', 'pipe:1'],
  ];
  const bytes = size.width * size.height * 3;
  return new Promise((resolve) => {
    const options = { encoding: 'buffer', maxBuffer: bytes, killSignal: 'SIGKILL' } as const;
    const child = execFile(program, args, options, (error, data, complaints) => {
      const whole = !error && complaints.length === 0 && data.length === bytes;
      resolve(whole ? { ...size, data, channels: 3 } : undefined);
    });
    child.stdin?.on('error', () => undefined).end(image.stream);
  });
}
