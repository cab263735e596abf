import { createHmac, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { platformError } from './error-codes.js';

/** A reader that takes nothing for this long is cut off, and can resume with a range. */
export const STALL_SECONDS = 60;

export const PROOF_HEADER = 'x-vitrine-proof';

/** What shows, over HTTP, that a caller was given the internal token. It opens no gRPC call. */
export function proofOf(internalToken: string): string {
  return createHmac('sha256', internalToken).update('delivery').digest('hex');
}

export function showsProof(request: IncomingMessage, proof: Buffer): boolean {
  const shown = Buffer.from(String(request.headers[PROOF_HEADER]));
  return shown.length === proof.length && timingSafeEqual(shown, proof);
}

/** Aborts when the response is over, whether it was finished or the client left. */
export function closeSignal(response: ServerResponse): AbortSignal {
  const closed = new AbortController();
  const abort = (): void => closed.abort(platformError('client-gone'));
  if (response.destroyed) abort();
  else response.once('close', abort);
  return closed.signal;
}

/** Passes on exactly `length` bytes, or throws before the last of them. */
export async function* exactly(length: number, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let left = length;
  let last: Buffer | undefined;
  for await (const chunk of chunks) {
    left -= chunk.length;
    if (left < 0) break;
    if (left > 0) yield chunk;
    else last ??= chunk;
  }
  if (left !== 0) throw platformError('file-changed-while-sent');
  if (last) yield last;
}

/**
 * Sends a body of a stated length at the client's pace. It resolves if the client leaves, and rejects if
 * the body fails, leaving the response open for the caller to end visibly.
 */
export async function sendBody(
  response: ServerResponse,
  body: AsyncIterable<Buffer>,
  length: number,
): Promise<void> {
  const signal = closeSignal(response);
  const release = (): void => void (body instanceof Readable && body.destroy());
  signal.addEventListener('abort', release);
  try {
    for await (const chunk of exactly(length, body)) {
      if (response.write(chunk)) continue;
      const stalled = setTimeout(() => response.destroy(), STALL_SECONDS * 1000);
      await once(response, 'drain', { signal }).finally(() => clearTimeout(stalled));
    }
    response.end();
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}
