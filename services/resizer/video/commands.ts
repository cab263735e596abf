import type { VideoFormat } from '../../media/formats.js';

// ffmpeg's arguments. They hold only constants, numbers and the resizer's own paths.

/** What ffmpeg said of a video's first picture stream. */
export interface VideoStream {
  seconds: number;
  /** The name of its curve, where it is HDR. */
  hdr?: string;
  /** Browsers play it as it is, so it needs only a new container. */
  playable: boolean;
  /** It is HD and names no colour matrix. Players then take BT.709, and ffmpeg would take BT.601. */
  impliesBt709: boolean;
}

export interface VideoInput {
  url: string;
  format: VideoFormat;
  maxPixels: number;
}

const PLAYED_SIDE = 1920;
const POSTER_SIDE = 2560;
const SOUND_TRIAL_SECONDS = 10;
const HD_SIDE = 1280;
const PLAYED_KILOBITS = 8000;

/** One reader and one protocol, so that a file posing as a playlist cannot make ffmpeg open others. */
export function inputArguments({ url, format, maxPixels }: VideoInput, threads = 1): string[] {
  const reader = ['-protocol_whitelist', 'file', '-f', format];
  return [
    ...reader,
    '-max_pixels',
    `${Math.min(maxPixels, 2 ** 31 - 1)}`,
    '-threads',
    `${threads}`,
    '-i',
    url,
  ];
}

/** Reads the description that ffmpeg prints. Lines of the file's own metadata are indented further. */
export function parseStream(messages: string): VideoStream | undefined {
  const line = /^ {2,4}Stream #0:\d+\S*: Video: (?!.*attached pic)(.*)$/m.exec(messages)?.[1];
  if (!line) return undefined;
  const duration = /^ {2}Duration: (\d+):(\d+):([\d.]+)/m.exec(messages)?.slice(1) ?? [];
  const hdr = /smpte2084|arib-std-b67/.exec(line)?.[0];
  const sides = /, (\d+)x(\d+)/.exec(line)?.slice(1) ?? ['Infinity'];
  const plain =
    /^h264 \((Constrained Baseline|Baseline|Main|High)\).* yuv420p[(,]/.test(line) &&
    !/ first|swapped/.test(line);
  const modest =
    Math.max(...sides.map(Number)) <= PLAYED_SIDE && Number(/(\d+) kb\/s/.exec(line)?.[1]) <= PLAYED_KILOBITS;
  const squarePixels = [...line.matchAll(/SAR (\d+):(\d+)/g)].every(([, across, down]) => across === down);
  // Newer versions write "Display Matrix".
  const upright = !/^ +display ?matrix: rotation of -?[1-9]/im.test(messages);
  return {
    seconds: duration.reduce((sum, part) => sum * 60 + Number(part), 0),
    hdr,
    playable: plain && modest && upright && squarePixels && !hdr,
    impliesBt709:
      /^(h264|hevc|mpeg2video) /.test(line) &&
      !/yuvj|bt\d{3}|smpte/.test(line) &&
      Math.max(...sides.map(Number)) >= HD_SIDE,
  };
}

/** The numbers of the sound streams whose codec ffmpeg recognises. An iPhone's spatial audio is not one. */
export function parseSoundStreams(messages: string): number[] {
  const lines = messages.matchAll(/^ {2,4}Stream #0:(\d+)\S*: Audio: (?!none)/gm);
  return [...new Set(Array.from(lines, ([, number]) => Number(number)))];
}

/** Decodes the start of one sound stream, to find out whether that can be done. */
export function soundTrialArguments(input: VideoInput, sound: number): string[] {
  return [
    ...['-v', 'error', '-t', `${SOUND_TRIAL_SECONDS}`],
    ...inputArguments(input),
    ...['-map', `0:${sound}`, '-ac', '2', '-ar', '48000', '-f', 'null', '-'],
  ];
}

/** Square pixels, no side longer than `side`, even numbers, and standard range. ffmpeg turns it upright first. */
function filters(stream: VideoStream, side: number, toneMaps: boolean, target: string): string {
  const scale = `min(1,${side}/max(iw*sar,ih))`;
  const size = `w='max(2,2*round(iw*sar*${scale}/2))':h='max(2,2*round(ih*${scale}/2))'`;
  const toneMapping = [
    `zscale=tin=${stream.hdr}:pin=bt2020:min=bt2020nc:t=linear:npl=203`,
    'format=gbrpf32le',
    'zscale=p=bt709',
    'tonemap=mobius:desat=0',
    'zscale=t=bt709:m=bt709:r=tv',
    'format=yuv420p',
  ];
  const matrix = stream.impliesBt709 ? ':in_color_matrix=bt709' : '';
  const resize =
    stream.hdr && toneMaps ? [`scale=${size}`, ...toneMapping] : [`scale=${size}${matrix}${target}`];
  return ['yadif=deint=interlaced', ...resize, 'setsar=1'].join(',');
}

/** One frame, as an uncompressed picture on standard output. */
export function posterArguments(
  input: VideoInput,
  stream: VideoStream,
  atSeconds: number,
  toneMaps: boolean,
): string[] {
  return [
    ...['-v', 'error', '-filter_threads', '1'],
    ...(atSeconds > 0 ? ['-ss', atSeconds.toFixed(2)] : []),
    ...inputArguments(input),
    ...['-map', '0:V:0', '-frames:v', '1', '-vf', filters(stream, POSTER_SIDE, toneMaps, '')],
    ...[
      '-pix_fmt',
      'rgb24',
      '-c:v',
      'png',
      '-compression_level',
      '0',
      '-threads',
      '1',
      '-f',
      'image2pipe',
      'pipe:1',
    ],
  ];
}

/** H.264 and AAC with the index first, so that it plays and seeks at once. Only picture and sound are taken. */
export function playableArguments(
  input: VideoInput,
  stream: VideoStream,
  {
    sound,
    toneMaps,
    threads,
    path,
  }: { sound: number | undefined; toneMaps: boolean; threads: number; path: string },
): string[] {
  const encoded = [
    ...[
      '-vf',
      `${filters(stream, PLAYED_SIDE, toneMaps, ':out_color_matrix=bt709:out_range=tv')},sidedata=delete`,
    ],
    ...['-c:v', 'libx264', '-preset', 'veryfast', '-crf', '23', '-profile:v', 'high', '-pix_fmt', 'yuv420p'],
    ...['-maxrate', `${PLAYED_KILOBITS}k`, '-bufsize', `${2 * PLAYED_KILOBITS}k`, '-fpsmax', '60'],
    ...['-force_key_frames', 'expr:gte(t,n_forced*2)', '-threads', `${threads}`],
    ...['-colorspace', 'bt709', '-color_primaries', 'bt709', '-color_trc', 'bt709'],
  ];
  // Dashboard cameras and drones write their position into the stream's SEI units, type 6.
  const copied = ['-c:v', 'copy', '-bsf:v', 'filter_units=remove_types=6'];
  return [
    ...['-v', 'error', '-y', '-filter_threads', `${threads}`],
    ...inputArguments(input, threads),
    ...['-map', '0:V:0', ...(sound === undefined ? [] : ['-map', `0:${sound}`])],
    ...['-map_metadata', '-1', '-map_chapters', '-1'],
    ...(stream.playable ? copied : encoded),
    ...['-c:a', 'aac', '-b:a', '128k', '-ac', '2', '-ar', '48000', '-max_muxing_queue_size', '4096'],
    ...['-fflags', '+bitexact', '-movflags', '+faststart', '-f', 'mp4', `file:${path}`],
  ];
}
