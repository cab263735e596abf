import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { type ErrorKind, GalleryError, messageOf } from '../../platform/errors.js';
import { fullDisk } from '../../platform/full-disk.js';
import type { Log } from '../../platform/log.js';
import { type CodedMessage, codedPartOf } from '../../platform/messages.js';
import { requestIdOf } from '../../platform/request-id.js';
import { gatewayError } from '../error-codes.js';
import { gatewayMessage } from '../messages.js';

const STATUSES: Record<ErrorKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  unprocessable: 422,
  'rate-limited': 429,
  busy: 503,
  unavailable: 503,
};

/** What a failed route may have set for its answer, and must not stick to the error. */
const ANSWER_HEADERS =
  /^(content-(?!security)|etag$|last-modified$|accept-ranges$|location$|x-accel-|x-sendfile)/;

export interface Failure extends CodedMessage {
  status: number;
}

/** The one answer for what does not exist and for what this viewer may not see. */
export function notFound(): GalleryError {
  return gatewayError('not-found');
}

/** The one translation from errors to HTTP. */
export function failureOf(error: unknown): Failure {
  const known = fullDisk(error) ?? error;
  if (known instanceof GalleryError) return { status: STATUSES[known.kind], ...codedPartOf(known) };
  // Express and its body parsers mark the faults of a request with a status.
  const { status, limit } = Object(error) as { status?: unknown; limit?: unknown };
  if (status === 413 && typeof limit === 'number') {
    return failureOf(gatewayError('request-too-large', { limit }));
  }
  if (typeof status === 'number' && status >= 400 && status < 500) {
    const detail = messageOf(error).slice(0, 200);
    return { ...failureOf(gatewayError('request-unreadable', { detail })), status };
  }
  return { status: 500, ...gatewayMessage('internal-error') };
}

export type ShowFailure = (request: IncomingMessage, response: ServerResponse, failure: Failure) => void;
export type Fail = (request: IncomingMessage, response: ServerResponse, error: unknown) => void;

/** An RFC 9457 problem document. */
export const showProblem: ShowFailure = (_request, response, { status, message, code, parameters }) => {
  response.setHeader('Content-Type', 'application/problem+json');
  const title = STATUS_CODES[status];
  response.end(JSON.stringify({ type: 'about:blank', title, status, detail: message, code, parameters }));
};

/** Answers a failed request. The visitor gets a plain sentence, and the log gets the cause. */
export function createFail(show: ShowFailure, log: Log): Fail {
  return (request, response, err) => {
    const failure = failureOf(err);
    const { status } = failure;
    const requestId = requestIdOf(request);
    if (status >= 500 && !response.destroyed)
      log[status === 500 ? 'error' : 'warn']({ err, requestId }, 'request failed');
    // A body that has begun must never look whole.
    if (response.headersSent) return void response.destroy();

    for (const name of response.getHeaderNames()) if (ANSWER_HEADERS.test(name)) response.removeHeader(name);
    response.statusCode = status;
    response.setHeader('Cache-Control', 'no-store');
    if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
    if (status === 429 || status === 503) response.setHeader('Retry-After', status === 429 ? '60' : '2');
    if (status >= 500) response.setHeader('X-Request-Id', requestId);
    show(request, response, failure);
  };
}
