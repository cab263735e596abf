import type { IncomingHttpHeaders } from 'node:http';
import fresh from 'fresh';
import parseRange from 'range-parser';
import type { ByteRange } from '../../platform/storage/storage.js';
import { type Answer, httpDate } from './answer.js';

export type Verdict =
  { status: 200 | 304 | 412 | 416; range?: undefined } | { status: 206; range: ByteRange };

export function matchesEtag(headers: IncomingHttpHeaders, etag: string): boolean {
  const given = headers['if-none-match'];
  // Given the other headers too, `fresh` would heed the `no-cache` that fetch() adds to every such request.
  return given !== undefined && fresh({ 'if-none-match': given }, { etag });
}

/** Whether the answer depends on more than the ETag: on the file's size or date, or on a precondition. */
export function needsFile(headers: IncomingHttpHeaders): boolean {
  return Boolean(
    headers.range ?? headers['if-modified-since'] ?? headers['if-match'] ?? headers['if-unmodified-since'],
  );
}

/**
 * Whether another server, which sees the same request, could settle it otherwise than we did. Servers differ
 * in which ranges they ignore, and in when a date counts as current.
 */
export function isDisputable(headers: IncomingHttpHeaders, range: ByteRange | undefined): boolean {
  const byDate = headers['if-modified-since'] ?? String(headers['if-range']).endsWith('GMT');
  return Boolean(byDate || (headers.range && !range));
}

/** Several ranges, or those of another unit, get the whole file. */
export function settleRange(header: string | undefined, size: number): Verdict {
  if (!header?.startsWith('bytes=') || header.includes(',') || size === 0) return { status: 200 };
  // The parser refuses a suffix that is longer than the file, which means all of it.
  const ranges = parseRange(size, Number(/^bytes=-(\d+)$/.exec(header)?.[1]) > size ? 'bytes=0-' : header);
  const range = typeof ranges === 'number' ? undefined : ranges[0];
  return range ? { status: 206, range } : { status: 416 };
}

/**
 * Settles a request's conditions, in the order of RFC 9110. A date shows a copy to be current only if it
 * is the very same, since a photo can be replaced by an older file.
 */
export function settle(
  headers: IncomingHttpHeaders,
  { etag, modifiedAt, size }: Pick<Answer, 'etag' | 'modifiedAt' | 'size'>,
): Verdict {
  const modified = Date.parse(httpDate(modifiedAt));
  const dateIn = (name: string): number => Date.parse(String(headers[name]));
  const { 'if-match': ifMatch, 'if-range': ifRange } = headers;

  const changed = ifMatch
    ? !ifMatch.split(',').some((tag) => ['*', etag].includes(tag.trim()))
    : dateIn('if-unmodified-since') < modified;
  if (changed) return { status: 412 };
  const current = headers['if-none-match']
    ? matchesEtag(headers, etag)
    : dateIn('if-modified-since') === modified;
  if (current) return { status: 304 };
  if (ifRange && ifRange !== etag && ifRange !== httpDate(modifiedAt)) return { status: 200 };
  return settleRange(headers.range, size);
}
