import { spawn } from 'node:child_process';
import { platformError } from '../../platform/error-codes.js';
import type { GalleryError } from '../../platform/errors.js';
import { childEnvironment, lowerPriority } from '../children.js';
import { resizerError } from '../error-codes.js';

const MAX_MESSAGE_CHARACTERS = 64 * 1024;
const MAX_OUTPUT_BYTES = 128 * 1024 * 1024;
/** Some versions end with status 0 after these. Indented lines are the file's own metadata. */
const FULL_DISK = /^(?! ).*(No space left on device|Disk quota exceeded)/m;
const PASSING_FAULT = /^(?! ).*Resource temporarily unavailable/m;

export interface FfmpegOptions {
  /** Becomes ffmpeg's descriptor 3. */
  input?: number;
  timeoutSeconds: number;
  signal: AbortSignal;
  /** How far it yields to other work, from 0 to 19. */
  niceness: number;
}

export interface FfmpegResult {
  succeeded: boolean;
  output: Buffer;
  messages: string;
}

/** Runs ffmpeg with no shell. Rejects as `unavailable` where the machine is at fault, and not the file. */
export function runFfmpeg(
  program: string,
  args: string[],
  { input, timeoutSeconds, signal, niceness }: FfmpegOptions,
): Promise<FfmpegResult> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, ['-hide_banner', '-nostdin', '-nostats', ...args], {
      stdio: ['ignore', 'pipe', 'pipe', input ?? 'ignore'],
      env: childEnvironment(),
      killSignal: 'SIGKILL',
      signal,
    });
    lowerPriority(child, niceness);
    const refuse = (error: GalleryError): void => {
      child.kill('SIGKILL');
      reject(error);
    };
    const timer = setTimeout(
      () => refuse(resizerError('ffmpeg-too-slow', { seconds: timeoutSeconds })),
      timeoutSeconds * 1000,
    );
    const output: Buffer[] = [];
    let outputBytes = 0;
    let messages = '';
    child.stdout?.on('data', (chunk: Buffer) => {
      outputBytes += chunk.length;
      if (outputBytes > MAX_OUTPUT_BYTES) refuse(resizerError('frames-too-large'));
      else output.push(chunk);
    });
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      messages = (messages + text).slice(-MAX_MESSAGE_CHARACTERS);
    });
    child.on('error', (cause) => {
      clearTimeout(timer);
      reject(resizerError('ffmpeg-not-started', { cause }));
    });
    child.on('close', (status, ending) => {
      clearTimeout(timer);
      // 255 is how ffmpeg ends on Ctrl-C or SIGTERM.
      const interrupted =
        status === 255 || ending === 'SIGKILL' || ending === 'SIGINT' || ending === 'SIGTERM';
      if (FULL_DISK.test(messages)) reject(platformError('disk-full', { cause: messages.slice(-500) }));
      else if (interrupted || PASSING_FAULT.test(messages)) {
        reject(resizerError('ffmpeg-interrupted', { cause: messages.slice(-500) }));
      } else resolve({ succeeded: status === 0, output: Buffer.concat(output), messages });
    });
  });
}
