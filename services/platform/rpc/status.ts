import { Metadata, type ServiceError, status, type StatusObject } from '@grpc/grpc-js';
import { type ErrorKind, GalleryError } from '../errors.js';

/** Marks a status as a refusal that a handler meant, and tells apart the kinds that share a code. */
const KIND_HEADER = 'vitrine-error';

const CODES: Record<ErrorKind, status> = {
  invalid: status.INVALID_ARGUMENT,
  unauthenticated: status.UNAUTHENTICATED,
  forbidden: status.PERMISSION_DENIED,
  'not-found': status.NOT_FOUND,
  conflict: status.ABORTED,
  unprocessable: status.FAILED_PRECONDITION,
  'too-large': status.OUT_OF_RANGE,
  'rate-limited': status.RESOURCE_EXHAUSTED,
  busy: status.RESOURCE_EXHAUSTED,
  unavailable: status.UNAVAILABLE,
};

export function toStatus(error: unknown): Partial<StatusObject> {
  if (!(error instanceof GalleryError))
    return { code: status.INTERNAL, details: 'See the log of the service.' };
  const metadata = new Metadata();
  metadata.set(KIND_HEADER, error.kind);
  return { code: CODES[error.kind], details: error.message.slice(0, 2000).toWellFormed(), metadata };
}

export function fromStatus(cause: ServiceError, service: string): Error {
  const [kind] = cause.metadata.get(KIND_HEADER);
  if (typeof kind === 'string' && Object.hasOwn(CODES, kind)) {
    return new GalleryError(kind as ErrorKind, cause.details);
  }
  // A service that crashed, hung or failed cannot answer, whatever the reason. Its own log has the cause.
  return new GalleryError('unavailable', `The ${service} service is not available just now.`, { cause });
}
