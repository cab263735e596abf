import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { type ErrorKind, GalleryError, messageOf } from '../../platform/errors.js';
import type { Log } from '../../platform/log.js';
import { currentRequestId } from '../../platform/request-id.js';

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

export interface Failure {
  status: number;
  message: string;
}

/** The one answer for what does not exist and for what this viewer may not see. */
export function notFound(): GalleryError {
  return new GalleryError('not-found', 'There is nothing at this address.');
}

/** The one translation from errors to HTTP. */
export function failureOf(error: unknown): Failure {
  if (error instanceof GalleryError) return { status: STATUSES[error.kind], message: error.message };
  // Express and its body parsers mark the faults of a request with a status.
  const { status, limit } = Object(error) as { status?: unknown; limit?: unknown };
  if (status === 413 && typeof limit === 'number') {
    return { status, message: `The request is larger than the limit of ${limit} bytes.` };
  }
  if (typeof status === 'number' && status >= 400 && status < 500) {
    return { status, message: `The request cannot be read: ${messageOf(error).slice(0, 200)}.` };
  }
  return { status: 500, message: 'Something went wrong in the gallery.' };
}

export type ShowFailure = (request: IncomingMessage, response: ServerResponse, failure: Failure) => void;
export type Fail = (request: IncomingMessage, response: ServerResponse, error: unknown) => void;

/** An RFC 9457 problem document. */
export const showProblem: ShowFailure = (_request, response, { status, message }) => {
  response.setHeader('Content-Type', 'application/problem+json');
  response.end(JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail: message }));
};

/** Answers a failed request. The visitor gets a plain sentence, and the log gets the cause. */
export function createFail(show: ShowFailure, log: Log): Fail {
  return (request, response, err) => {
    const failure = failureOf(err);
    const { status } = failure;
    if (status >= 500 && !response.destroyed)
      log[status === 500 ? 'error' : 'warn']({ err }, 'request failed');
    // A body that has begun must never look whole.
    if (response.headersSent) return void response.destroy();

    for (const name of response.getHeaderNames()) if (ANSWER_HEADERS.test(name)) response.removeHeader(name);
    response.statusCode = status;
    response.setHeader('Cache-Control', 'no-store');
    if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
    if (status === 429 || status === 503) response.setHeader('Retry-After', status === 429 ? '60' : '2');
    const requestId = currentRequestId();
    if (requestId && status >= 500) response.setHeader('X-Request-Id', requestId);
    show(request, response, failure);
  };
}
