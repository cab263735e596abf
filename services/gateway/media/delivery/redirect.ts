import { NOSNIFF } from '../answer.js';
import { isDisputable } from '../conditions.js';
import type { Delivery } from './delivery.js';

/** The browser fetches from the S3 server by a short-lived signed URL. A storage that is a folder is streamed. */
export function redirectDelivery(stream: Delivery): Delivery {
  return {
    ...stream,
    // The visitor sees the store's ETag, and will send that one back.
    etagOf: ({ storage, info }) => (storage.origin.kind === 's3' ? `"${info.version}"` : undefined),

    async sendFile(exchange, file, answer, range) {
      const { contentType, cacheControl, disposition: contentDisposition } = answer;
      const responseHeaders = { contentType, cacheControl, contentDisposition };
      const place = await file.storage.locate(file.info.key, { public: true, responseHeaders });
      if (place.kind === 'file' || isDisputable(exchange.request.headers, range))
        return stream.sendFile(exchange, file, answer, range);
      exchange.response
        .writeHead(302, {
          Location: place.url,
          'Cache-Control': 'private, no-store',
          'Content-Length': 0,
          ...NOSNIFF,
        })
        .end();
    },
  };
}
