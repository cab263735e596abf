import type { IncomingMessage, ServerResponse } from 'node:http';
import { gunzipSync, gzipSync } from 'node:zlib';
import Negotiator from 'negotiator';

/** Rendered text. */
export interface Body {
  type: string;
  plain: Buffer;
}

/** The same at about a tenth of the size, as nearly every client takes it. */
export interface PackedBody {
  type: string;
  gzip: Buffer;
}

/** A page repeats itself at short distances, so a small window packs it as well as a large one, and sooner. */
const GZIP = { level: 3, windowBits: 13, memLevel: 6 };

export function packBody({ type, plain }: Body): PackedBody {
  // The copy lets go of zlib's larger buffer, and is no part of a pool that it would keep in memory.
  return { type, gzip: Buffer.from(new Uint8Array(gzipSync(plain, GZIP)).buffer) };
}

function bytesOf(body: Body | PackedBody, compress: boolean): Buffer {
  if ('gzip' in body) return compress ? body.gzip : gunzipSync(body.gzip);
  return compress ? packBody(body).gzip : body.plain;
}

/** Compresses for a client that takes it. A proxy passes that on, and so never compresses a page twice. */
export function sendBody(request: IncomingMessage, response: ServerResponse, body: Body | PackedBody): void {
  const compress = new Negotiator(request).encoding(['gzip', 'identity']) === 'gzip';
  const bytes = bytesOf(body, compress);
  if (compress) response.setHeader('Content-Encoding', 'gzip');
  response.setHeader('Content-Type', body.type);
  response.setHeader('Content-Length', bytes.length);
  response.setHeader('Vary', 'Accept-Encoding, Accept-Language, Cookie');
  response.end(bytes);
}
