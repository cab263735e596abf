import { fileHeaders } from '../answer.js';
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
      // The web server would settle the conditions again by its own rules, which differ for a range that we
      // ignored and for a date that is not the file's.
      const { range: asked, 'if-modified-since': since } = exchange.request.headers;
      if (!header || since || (asked && !range)) return stream.sendFile(exchange, file, answer, range);
      exchange.response
        .writeHead(200, { ...fileHeaders(answer), 'Accept-Ranges': 'bytes', 'X-Sendfile': header })
        .end();
    },
  };
}
