import type { OutgoingHttpHeaders } from 'node:http';
import { showsProof } from '../../../platform/http-transfer.js';
import type { Log } from '../../../platform/log.js';
import { keyToBytes } from '../../../platform/storage/keys.js';
import type { ByteRange, ReadableStorage, Whereabouts } from '../../../platform/storage/storage.js';
import { gatewayError } from '../../error-codes.js';
import type { Exchange, AnswerCaching, StoredFile } from '../answer.js';
import type { Delivery } from './delivery.js';
import { percentEncode } from './paths.js';
import { rangeHeader } from './stream.js';

// The gateway's half of the protocol whose other half is in ../nginx/locations.ts. What the visitor is to
// get travels in X-Vitrine-* headers, because the usual ones would stick to an error that follows.

/** nginx's internal locations are all under this. */
export const INTERNAL = '/_vitrine';

/** nginx sends this back when it could not fetch a file: `unseen` if nobody had looked for it, else `seen`. */
export const RETRY_HEADER = 'x-vitrine-retry';

/** The `x-amz-meta-` headers of common upload tools, which nginx is told to hide. */
export const HIDDEN_METADATA = [
  ...['mtime', 'btime', 'atime', 'md5chksum', 'uid', 'gid', 'mode'],
  ...['s3cmd-attrs', 'mc-attrs', 'src_last_modified_millis'],
];

const DONE = Promise.resolve();

function handOff({ response }: Exchange, label: AnswerCaching, headers: OutgoingHttpHeaders): void {
  // With a length, nginx keeps its connection to the gateway.
  headers['Content-Length'] = 0;
  headers['X-Vitrine-Etag'] = label.etag;
  headers['X-Vitrine-Cache'] = label.cacheControl;
  if (label.vary) headers['X-Vitrine-Vary'] = label.vary;
  if (label.disposition) headers['X-Vitrine-Disposition'] = label.disposition;
  // nginx writes a date of its own.
  response.sendDate = false;
  response.writeHead(200, headers).end();
}

/** A signed URL's path and query. They would not survive X-Accel-Redirect, which nginx decodes. */
function targetOf(url: string): string {
  return url.slice(url.indexOf('/', 'https://'.length));
}

/** For an image in the cache storage. Its key needs no escaping, and is also the key of nginx's own cache. */
function pointAtImage(key: string, place?: Whereabouts): OutgoingHttpHeaders {
  return place?.kind === 'url'
    ? { 'X-Accel-Redirect': `${INTERNAL}/kept/${key}`, 'X-Vitrine-Target': targetOf(place.url) }
    : { 'X-Accel-Redirect': `${INTERNAL}/cache/${key}` };
}

/** For an original or a video, which nginx never keeps. S3 gives it only if it is still the one that was checked. */
function pointAtFile({ role, info }: StoredFile, place: Whereabouts, range?: ByteRange): OutgoingHttpHeaders {
  if (place.kind === 'file') {
    return { 'X-Accel-Redirect': `${INTERNAL}/${role}/${percentEncode(keyToBytes(info.key))}` };
  }
  return {
    'X-Accel-Redirect': `${INTERNAL}/${role}/`,
    'X-Vitrine-Target': targetOf(place.url),
    'X-Vitrine-Range': rangeHeader(range),
    'X-Vitrine-Version': `"${info.version}"`,
  };
}

/** nginx sends the bytes, from folders, from S3 and from the export service. */
export function accelDelivery(stream: Delivery, cache: ReadableStorage, proof: string, log: Log): Delivery {
  const expected = Buffer.from(proof);
  return {
    admit(request) {
      if (showsProof(request, expected)) return;
      throw gatewayError('nginx-needed');
    },

    sendUnseen(exchange, key, label, lookFirst) {
      if (exchange.request.headers[RETRY_HEADER]) return lookFirst();
      const send = (place?: Whereabouts): void => {
        const headers = pointAtImage(key, place);
        headers['Content-Type'] = label.contentType;
        headers[RETRY_HEADER] = 'unseen';
        handOff(exchange, label, headers);
      };
      // Every warm thumbnail comes this way, and each promise costs it time.
      if (cache.origin.kind === 's3') return cache.locate(key).then(send);
      return void send();
    },

    async sendFile(exchange, file, answer, range) {
      const { role, storage, info } = file;
      const { [RETRY_HEADER]: retry, 'if-match': ifMatch } = exchange.request.headers;
      if (retry === 'seen') {
        log.warn(
          { storage: storage.name },
          'nginx could not fetch a file that is there, so the gateway sends it',
        );
        return stream.sendFile(exchange, file, answer, range);
      }
      // nginx would pass any other on, and it may hold a path or a name.
      if (info.metadata?.some((name) => !HIDDEN_METADATA.includes(name))) {
        return stream.sendFile(exchange, file, answer, range);
      }
      const place = await storage.locate(info.key);
      const image = role === 'cache' && answer.contentType.startsWith('image/');
      // From a folder or its own cache, nginx tests If-Match before it has our ETag, and would always refuse.
      if (ifMatch && (image || place.kind === 'file')) return stream.sendFile(exchange, file, answer, range);
      handOff(exchange, answer, {
        ...(image ? pointAtImage(info.key, place) : pointAtFile(file, place, range)),
        'Content-Type': answer.contentType,
        [RETRY_HEADER]: 'seen',
      });
    },

    sendArchive(exchange, url, answer, range) {
      handOff(exchange, answer, {
        'X-Accel-Redirect': `${INTERNAL}/archive/`,
        'X-Vitrine-Target': url,
        'X-Vitrine-Range': rangeHeader(range),
      });
      return DONE;
    },
  };
}
