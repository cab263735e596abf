import { GalleryError } from '../../platform/errors.js';
import { formatOf, isVideoFormat } from '../../media/formats.js';
import type { CodedMessage } from '../../platform/messages.js';
import type { LocalFile } from '../decoder/protocol.js';
import { resizerError } from '../error-codes.js';
import { withOpenFile } from '../open-checked.js';
import type { ResizerSettings } from '../settings.js';
import { resizerWarning } from '../warnings.js';
import {
  inputArguments,
  parseSoundStreams,
  parseStream,
  playableArguments,
  posterArguments,
  soundTrialArguments,
  type VideoInput,
  type VideoStream,
} from './commands.js';
import { type FfmpegResult, runFfmpeg } from './ffmpeg.js';

/** A missing ffmpeg is looked for again after this, so that installing it needs no restart. */
const LOOK_AGAIN_MS = 60_000;
/** A conversion may take this many times the video's length, beyond a photo's time limit. */
const SLOWEST_CONVERSION = 60;
const LONGEST_CONVERSION_SECONDS = 12 * 3600;
const MAX_SOUNDS_TRIED = 4;

interface Abilities {
  runs: boolean;
  encodesH264: boolean;
  toneMaps: boolean;
}

export interface Converter {
  /** Sentences for the admin. */
  warnings(): Promise<CodedMessage[]>;
  /** Rejects as `unprocessable` where this machine cannot make it, which is no fault of any file. */
  assertAble(to: 'poster' | 'play'): Promise<void>;
  /** An upright frame from near the start, as a PNG. */
  poster(file: LocalFile): Promise<Buffer>;
  writePlayable(file: LocalFile, path: string): Promise<void>;
}

type Ffmpeg = (args: string[], timeoutSeconds?: number) => Promise<FfmpegResult>;

function refusal({ messages }: FfmpegResult): GalleryError {
  const last = messages
    .trim()
    .split('\n')
    .at(-1)
    ?.replace(/^(\[.*?\] |file:.*?: )/, '')
    .slice(0, 200);
  return resizerError('video-unreadable', { detail: last || 'it has no frames' });
}

/** Undefined where there is none, and the video then plays in silence. */
async function firstDecodableSound(
  ffmpeg: Ffmpeg,
  input: VideoInput,
  sounds: number[],
): Promise<number | undefined> {
  for (const sound of sounds.slice(0, MAX_SOUNDS_TRIED)) {
    if ((await ffmpeg(soundTrialArguments(input, sound))).succeeded) return sound;
  }
  return undefined;
}

export function createConverter(settings: ResizerSettings, threads: number, signal: AbortSignal): Converter {
  const { GALLERY_FFMPEG: program, GALLERY_RENDER_TIMEOUT_SECONDS: usualSeconds } = settings;
  const missing = resizerWarning('ffmpeg-missing', { program });
  const noEncoder = resizerWarning('ffmpeg-without-libx264');
  let known: { abilities: Promise<Abilities>; until: number } | undefined;

  async function look(): Promise<Abilities> {
    const list = async (what: string): Promise<string> =>
      String((await runFfmpeg(program, [what], { timeoutSeconds: 60, signal, niceness: 0 })).output);
    try {
      const [encoders, filters] = await Promise.all([list('-encoders'), list('-filters')]);
      return {
        runs: filters.includes(' scale '),
        encodesH264: encoders.includes(' libx264 '),
        toneMaps: filters.includes(' zscale '),
      };
    } catch {
      return { runs: false, encodesH264: false, toneMaps: false };
    }
  }

  async function abilities(): Promise<Abilities> {
    if (!known || Date.now() > known.until) known = { abilities: look(), until: Infinity };
    const asked = known;
    const found = await asked.abilities;
    if (!found.runs) asked.until = Math.min(asked.until, Date.now() + LOOK_AGAIN_MS);
    return found;
  }

  /** ffmpeg gets the open file and never its name, except on Windows, which has no way to pass one. */
  function withVideo<T>(
    file: LocalFile,
    niceness: number,
    use: (ffmpeg: Ffmpeg, input: VideoInput, stream: VideoStream, sounds: number[]) => Promise<T>,
  ): Promise<T> {
    const ffmpeg: Ffmpeg = (args, timeoutSeconds = usualSeconds) =>
      withOpenFile(file, ({ handle }) =>
        runFfmpeg(program, args, { input: handle.fd, timeoutSeconds, signal, niceness }),
      );
    return withOpenFile(file, async ({ head }) => {
      const format = formatOf(head);
      if (!isVideoFormat(format)) throw resizerError('not-a-video');
      const url = `file:${process.platform === 'win32' ? file.path.toString() : '/dev/fd/3'}`;
      const input = { url, format, maxPixels: settings.GALLERY_MAX_MEGAPIXELS * 1e6 };
      const described = await ffmpeg(inputArguments(input));
      const stream = parseStream(described.messages);
      if (!stream) throw resizerError('video-without-pictures', { cause: described.messages.slice(-500) });
      return use(ffmpeg, input, stream, parseSoundStreams(described.messages));
    });
  }

  return {
    async warnings() {
      const { runs, encodesH264, toneMaps } = await abilities();
      if (!runs) return [missing];
      const pale = resizerWarning('ffmpeg-without-zscale');
      return [...(encodesH264 ? [] : [noEncoder]), ...(toneMaps ? [] : [pale])];
    },
    async assertAble(to) {
      const { runs, encodesH264 } = await abilities();
      if (!runs) throw resizerError('videos-need-ffmpeg');
      if (to === 'play' && !encodesH264) throw new GalleryError('unprocessable', noEncoder);
    },
    poster: (file) =>
      withVideo(file, 10, async (ffmpeg, input, stream) => {
        const { toneMaps } = await abilities();
        const frameAt = (seconds: number): Promise<FfmpegResult> =>
          ffmpeg(posterArguments(input, stream, seconds, toneMaps));
        // The very first frame is often black, but it is all that some files can give.
        let frame = await frameAt(Math.min(1, stream.seconds / 3));
        if (frame.output.length === 0) frame = await frameAt(0);
        if (frame.output.length === 0) throw refusal(frame);
        return frame.output;
      }),
    writePlayable: (file, path) =>
      withVideo(file, 15, async (ffmpeg, input, stream, sounds) => {
        const sound = await firstDecodableSound(ffmpeg, input, sounds);
        const { toneMaps } = await abilities();
        const allowed = Math.min(
          LONGEST_CONVERSION_SECONDS,
          usualSeconds + Math.ceil((stream.seconds || Infinity) * SLOWEST_CONVERSION),
        );
        const convert = (playable: boolean): Promise<FfmpegResult> =>
          ffmpeg(
            playableArguments(input, { ...stream, playable }, { sound, toneMaps, threads, path }),
            allowed,
          );
        if (stream.playable && (await convert(true)).succeeded) return;
        const outcome = await convert(false);
        if (!outcome.succeeded) throw refusal(outcome);
      }),
  };
}
