import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { create as contentDisposition } from 'content-disposition';
import type { ByteRange, ObjectInfo, ReadableStorage } from '../../platform/storage/storage.js';

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
}

/** What is known of an answer before any storage is asked. */
export interface AnswerCaching {
  contentType: string;
  /** With its quotes. */
  etag: string;
  cacheControl: string;
  vary?: string;
  disposition?: string;
}

/** What the visitor is told of a file, whoever sends its bytes. */
export interface Answer extends AnswerCaching {
  size: number;
  modifiedAt: number;
}

export type Role = 'photo' | 'cache';

export interface StoredFile {
  role: Role;
  storage: ReadableStorage;
  info: ObjectInfo;
}

export const NOSNIFF = { 'X-Content-Type-Options': 'nosniff' };

export function httpDate(time: number): string {
  return new Date(time).toUTCString();
}

// These three add to one object, since Node.js 20 is many times slower to build one from spreads.

/** All that a 304 carries. */
export function cachingHeaders({ etag, cacheControl, vary }: AnswerCaching): OutgoingHttpHeaders {
  const headers: OutgoingHttpHeaders = { ETag: etag, 'Cache-Control': cacheControl, ...NOSNIFF };
  if (vary) headers.Vary = vary;
  return headers;
}

/** The headers that do not depend on how much of the file is sent. */
export function fileHeaders(answer: Answer): OutgoingHttpHeaders {
  const headers = cachingHeaders(answer);
  headers['Content-Type'] = answer.contentType;
  headers['Last-Modified'] = httpDate(answer.modifiedAt);
  if (answer.disposition) headers['Content-Disposition'] = answer.disposition;
  return headers;
}

export function writeHead(response: ServerResponse, answer: Answer, range?: ByteRange): ServerResponse {
  const headers = fileHeaders(answer);
  headers['Accept-Ranges'] = 'bytes';
  headers['Content-Length'] = range ? range.end - range.start + 1 : answer.size;
  if (range) headers['Content-Range'] = `bytes ${range.start}-${range.end}/${answer.size}`;
  return response.writeHead(range ? 206 : 200, headers);
}

/** RFC 6266, in ASCII alone, whatever the name holds. */
export function dispositionOf(type: 'inline' | 'attachment', filename: string): string {
  const name = filename.toWellFormed().replace(/[\p{Cc}/\\\u202a-\u202e\u2066-\u2069]/gu, '_');
  return contentDisposition(name, { type, fallback: name.replace(/[^ -~]|["%]/gu, '_') });
}
