import { createHmac } from 'node:crypto';
import type { Log } from '../platform/log.js';
import { formatOf } from '../media/formats.js';
import type { Size } from '../media/orientation.js';
import { type Preset, renditionSize } from '../media/renditions.js';
import type { CodedMessage } from '../platform/messages.js';
import { keyToBytes } from '../platform/storage/keys.js';
import { resizerError } from './error-codes.js';
import type { RenderSource } from './sources.js';
import { resizerWarning } from './warnings.js';

const FORMATS_SENT = ['image/jpeg', 'image/png', 'image/webp'];
const MAX_ANSWER_BYTES = 256 * 1024 * 1024;

export interface Thumbor {
  takes(source: RenderSource): boolean;
  /** The photo at the preset's size, with next to no loss. Undefined where Thumbor will not do it. */
  resize(source: RenderSource, preset: Preset): Promise<Buffer | undefined>;
  warnings(): CodedMessage[];
}

/** The path that asks for a file at exactly this size, cropped around what Thumbor's detectors find. */
function thumborPath(securityKey: string, key: string, { width, height }: Size, format: string): string {
  const escaped = keyToBytes(key)
    .toString('latin1')
    .replace(/[^\w./~-]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
  const path = `${width}x${height}/smart/filters:format(${format}):quality(98)/${escaped}`;
  return `${createHmac('sha1', securityKey).update(path).digest('base64url')}=/${path}`;
}

async function bodyOf(response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    length += chunk.length;
    if (length > MAX_ANSWER_BYTES) throw new Error('The answer is too large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function createThumbor(
  { server, securityKey, timeoutSeconds }: { server: URL; securityKey: string; timeoutSeconds: number },
  stopping: AbortSignal,
  log: Log,
): Thumbor {
  let trouble: CodedMessage | undefined;

  async function get(path: string): Promise<{ status: number; body: Buffer }> {
    const request = new AbortController();
    const abort = (): void => request.abort();
    const timer = setTimeout(abort, timeoutSeconds * 1000);
    stopping.addEventListener('abort', abort);
    try {
      stopping.throwIfAborted();
      const response = await fetch(`${server.href.replace(/\/$/, '')}/${path}`, {
        signal: request.signal,
        redirect: 'manual',
      });
      const body = await bodyOf(response);
      if (response.status > 500) throw new Error(`It answered ${response.status}`);
      return { status: response.status, body };
    } catch (cause) {
      trouble = resizerWarning('thumbor-silent');
      throw resizerError('thumbor-unavailable', { cause });
    } finally {
      clearTimeout(timer);
      stopping.removeEventListener('abort', abort);
    }
  }

  return {
    takes: ({ media }) => FORMATS_SENT.includes(media.contentType) && !media.animated,
    async resize({ photoId, original, media }, preset) {
      const size = renditionSize(preset, media.width, media.height);
      const format = media.transparent ? 'png' : 'jpeg';
      const { status, body } = await get(thumborPath(securityKey, original.key, size, format));
      if (status === 200 && formatOf(body) === format) {
        trouble = undefined;
        return body;
      }
      // Thumbor gives one answer for a wrong key and for a damaged photo, so the resizer tries the file itself.
      log.warn({ photoId, status }, 'Thumbor refused a photo, and the resizer renders it');
      trouble = resizerWarning('thumbor-refused', { status });
      return undefined;
    },
    warnings: () => (trouble ? [trouble] : []),
  };
}
