import type { IncomingMessage, ServerResponse } from 'node:http';
import { gzipSync } from 'node:zlib';
import Negotiator from 'negotiator';

/** Rendered text, ready to send any number of times. */
export interface Body {
  type: string;
  plain: Buffer;
  /** Made when it is first asked for. */
  gzip?: Buffer;
}

/** Compresses for a client that takes it. A proxy passes that on, and so never compresses a page twice. */
export function sendBody(request: IncomingMessage, response: ServerResponse, body: Body): void {
  const compress = new Negotiator(request).encoding(['gzip', 'identity']) === 'gzip';
  const bytes = compress ? (body.gzip ??= gzipSync(body.plain, { level: 4 })) : body.plain;
  if (compress) response.setHeader('Content-Encoding', 'gzip');
  response.setHeader('Content-Type', body.type);
  response.setHeader('Content-Length', bytes.length);
  response.setHeader('Vary', 'Accept-Encoding, Accept-Language');
  response.end(bytes);
}
