import { fileHeaders } from '../answer.js';
import { isDisputable } from '../conditions.js';
import type { Delivery } from './delivery.js';
import { type PathMap, pathMapper, percentEncode } from './paths.js';

type Encoding = 'raw' | 'percent' | undefined;

/** The header's value, or undefined for a path that the web server could read as another. */
export function sendfileHeader(path: Buffer, encoding: Encoding): string | undefined {
  const raw = path.toString('latin1');
  // A header holds no control character and loses its last space, and lighttpd refuses what is not UTF-8.
  if (/[^ -~\x80-\xff]| $/.test(raw) || !Buffer.from(path.toString()).equals(path)) return undefined;
  if (encoding === 'percent') return percentEncode(path);
  return encoding === 'raw' || !raw.includes('%') ? raw : undefined;
}

/** Apache or lighttpd sends files from folders, and cuts ranges from them by the ETag and date given here. */
export function sendfileDelivery(stream: Delivery, paths: PathMap, encoding: Encoding): Delivery {
  const toServerPath = pathMapper(paths);
  return {
    ...stream,
    async sendFile(exchange, file, answer, range) {
      const place = await file.storage.locate(file.info.key);
      const header = place.kind === 'file' && sendfileHeader(toServerPath(place.path), encoding);
      if (!header || isDisputable(exchange.request.headers, range))
        return stream.sendFile(exchange, file, answer, range);
      exchange.response
        .writeHead(200, { ...fileHeaders(answer), 'Accept-Ranges': 'bytes', 'X-Sendfile': header })
        .end();
    },
  };
}
