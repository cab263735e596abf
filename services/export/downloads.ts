import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import parseRange from 'range-parser';
import { isKind } from '../platform/errors.js';
import { closeSignal, sendBody, showsProof } from '../platform/http-transfer.js';
import { requestIdOf, withRequestId } from '../platform/request-id.js';
import type { Semaphore } from '../platform/semaphore.js';
import { archiveBytes, type Sources } from './archive-bytes.js';
import { downloadsRunning, downloadsTotal } from './metrics.js';
import type { Order, Tickets } from './tickets.js';

/** Until the headers are out, a failure can still be an error status. */
const HEADERS_WITHIN_MS = 1000;

export interface DownloadParts extends Sources {
  tickets: Tickets;
  semaphore: Semaphore;
  proof: Buffer;
}

/** nginx passes these on to the visitor. */
function refuse(response: ServerResponse, status: number, sentence: string): void {
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  const retry = (status === 429 || status === 503) && { 'Retry-After': status === 429 ? 60 : 2 };
  response.writeHead(status, { 'Content-Type': 'text/plain', 'Cache-Control': 'no-store', ...retry });
  response.end(`${sentence}\n`);
}

async function send(sources: Sources, order: Order, asked: string, response: ServerResponse): Promise<void> {
  const { size, modifiedAt } = order.layout;
  // The gateway has settled the visitor's conditions, and asks for one range or none.
  const ranges = parseRange(size, asked);
  const part = typeof ranges === 'number' ? undefined : ranges[0];
  const range = part ?? { start: 0, end: size - 1 };
  const length = range.end - range.start + 1;
  response.statusCode = part ? 206 : 200;
  response.setHeader('Content-Type', 'application/zip');
  if (part) response.setHeader('Content-Range', `bytes ${part.start}-${part.end}/${size}`);
  response.setHeader('Content-Length', length).setHeader('Last-Modified', new Date(modifiedAt).toUTCString());

  const slow = setTimeout(() => response.headersSent || response.flushHeaders(), HEADERS_WITHIN_MS);
  downloadsRunning.inc();
  try {
    await sendBody(response, archiveBytes(sources, order, range, closeSignal(response)), length);
    downloadsTotal.inc({ outcome: response.writableEnded ? 'finished' : 'abandoned' });
  } finally {
    downloadsRunning.dec();
    clearTimeout(slow);
  }
}

/** The internal HTTP port: `GET /TICKET`, for nginx and the gateway alone. */
export function downloadListener(parts: DownloadParts): RequestListener {
  const { tickets, semaphore, proof, log } = parts;

  async function download(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!showsProof(request, proof)) return refuse(response, 403, 'This port is internal.');
    const order = tickets.redeem(request.url?.slice(1) ?? '');
    if (!order) return refuse(response, 503, 'The download could not be started. Try again.');
    try {
      await semaphore.use(order.client, () => send(parts, order, request.headers.range ?? '', response));
    } catch (err) {
      if (isKind(err, 'busy', 'rate-limited')) {
        downloadsTotal.inc({ outcome: 'refused' });
        return refuse(response, err.kind === 'busy' ? 503 : 429, err.message);
      }
      downloadsTotal.inc({ outcome: 'failed' });
      log.warn({ err }, 'an archive failed');
      // Short of its stated length, it never looks whole.
      if (response.headersSent) response.destroy();
      else refuse(response, 503, 'The archive cannot be made just now.');
    }
  }

  return (request, response) => void withRequestId(requestIdOf(request), () => download(request, response));
}
