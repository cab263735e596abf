import type { OutgoingHttpHeaders } from 'node:http';
import { GalleryError } from '../../../platform/errors.js';
import { showsProof } from '../../../platform/http-transfer.js';
import type { Log } from '../../../platform/log.js';
import { keyToBytes } from '../../../platform/storage/keys.js';
import type { ReadableStorage, Whereabouts } from '../../../platform/storage/storage.js';
import type { Exchange, Label, Role } from '../answer.js';
import type { Delivery } from './delivery.js';
import { percentEncode } from './paths.js';
import { rangeHeader } from './stream.js';

// The gateway's half of the protocol whose other half is in nginx-locations.ts. What the visitor is to
// get travels in X-Vitrine-* headers, because the usual ones would stick to an error that follows.

/** nginx's internal locations are all under this. */
export const INTERNAL = '/_vitrine';

/** nginx sends this back when it could not fetch a file: `unseen` if nobody had looked for it, else `seen`. */
const RETRY_HEADER = 'x-vitrine-retry';

function handOff({ response }: Exchange, label: Label, headers: OutgoingHttpHeaders): void {
  headers['Content-Type'] = label.contentType;
  // With a length, nginx keeps its connection to the gateway.
  headers['Content-Length'] = 0;
  headers['X-Vitrine-Etag'] = label.etag;
  headers['X-Vitrine-Cache'] = label.cacheControl;
  if (label.vary) headers['X-Vitrine-Vary'] = label.vary;
  if (label.disposition) headers['X-Vitrine-Disposition'] = label.disposition;
  response.writeHead(200, headers).end();
}

function pointAt(role: Role, key: string, place: Whereabouts): OutgoingHttpHeaders {
  // nginx's cache goes by the location. An original is never cached, so its name can stay out of it.
  if (place.kind === 'url') {
    return {
      'X-Accel-Redirect': `${INTERNAL}/${role}/${role === 'cache' ? key : ''}`,
      'X-Vitrine-Target': place.url.slice(place.url.indexOf('/', 'https://'.length)),
    };
  }
  return {
    'X-Accel-Redirect': `${INTERNAL}/${role}/${role === 'cache' ? key : percentEncode(keyToBytes(key))}`,
  };
}

/** nginx sends the bytes, from folders, from S3 and from the export service. */
export function accelDelivery(stream: Delivery, cache: ReadableStorage, proof: string, log: Log): Delivery {
  const expected = Buffer.from(proof);
  return {
    admit(request) {
      if (showsProof(request, expected)) return;
      throw new GalleryError(
        'forbidden',
        'Photos are served only through the nginx that `vitrine nginx-config` set up for this gallery.',
      );
    },

    async sendUnseen(exchange, key, label) {
      if (exchange.request.headers[RETRY_HEADER]) return false;
      const headers = pointAt('cache', key, await cache.locate(key));
      headers[RETRY_HEADER] = 'unseen';
      handOff(exchange, label, headers);
      return true;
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
      const place = await storage.locate(info.key);
      const relayed = role === 'photo' && place.kind === 'url';
      // From a folder or its cache, nginx tests If-Match before it has our ETag, and would always refuse.
      if (ifMatch && !relayed) return stream.sendFile(exchange, file, answer, range);
      handOff(exchange, answer, {
        ...pointAt(role, info.key, place),
        [RETRY_HEADER]: 'seen',
        ...(relayed && { 'X-Vitrine-Range': rangeHeader(range), 'X-Vitrine-Version': `"${info.version}"` }),
        // A rendition that is made again may differ from the one that nginx has kept.
        ...(role === 'cache' && answer.contentType === 'video/mp4' && { 'X-Vitrine-Version': info.version }),
      });
    },

    sendArchive(exchange, url, answer, range) {
      handOff(exchange, answer, {
        'X-Accel-Redirect': `${INTERNAL}/archive/`,
        'X-Vitrine-Target': url,
        'X-Vitrine-Range': rangeHeader(range),
      });
      return Promise.resolve();
    },
  };
}
