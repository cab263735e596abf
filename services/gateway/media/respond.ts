import type { ByteRange } from '../../platform/storage/storage.js';
import { type Answer, cachingHeaders, type Exchange, NOSNIFF, type StoredFile, writeHead } from './answer.js';
import { settle } from './conditions.js';
import type { Delivery } from './delivery/delivery.js';

/** Gives every answer that has no body itself, so that those are the same in all modes. `send` gives the rest. */
export async function respond(
  { request, response }: Exchange,
  answer: Answer,
  send: (range: ByteRange | undefined) => Promise<void>,
): Promise<void> {
  const { status, range } = settle(request.method === 'POST' ? {} : request.headers, answer);
  if (status === 304) response.writeHead(status, cachingHeaders(answer)).end();
  else if (status >= 400) {
    const extent = status === 416 && { 'Content-Range': `bytes */${answer.size}` };
    response
      .writeHead(status, { ...extent, ...NOSNIFF, 'Cache-Control': 'no-store', 'Content-Length': 0 })
      .end();
  } else if (request.method === 'HEAD') writeHead(response, answer, range).end();
  else await send(range);
}

export function respondWithFile(
  exchange: Exchange,
  delivery: Delivery,
  file: StoredFile,
  label: Omit<Answer, 'size' | 'modifiedAt'>,
): Promise<void> {
  const { size, modifiedAt } = file.info;
  const answer = { ...label, size, modifiedAt, etag: delivery.etagOf?.(file) ?? label.etag };
  return respond(exchange, answer, (range) => delivery.sendFile(exchange, file, answer, range));
}
