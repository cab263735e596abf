// Which gRPC status stands for which error. It loads no gRPC code, which a standalone gallery does not need.
import type { status } from '@grpc/grpc-js';
import { codeOf, type ErrorKind, GalleryError, isKind } from '../errors.js';

/** gRPC's number for a call that the peer does not have. */
export const UNIMPLEMENTED = 12;

export const STATUS_NAMES: Record<ErrorKind, keyof typeof status> = {
  invalid: 'INVALID_ARGUMENT',
  unauthenticated: 'UNAUTHENTICATED',
  forbidden: 'PERMISSION_DENIED',
  'not-found': 'NOT_FOUND',
  conflict: 'ABORTED',
  unprocessable: 'FAILED_PRECONDITION',
  'too-large': 'OUT_OF_RANGE',
  'rate-limited': 'RESOURCE_EXHAUSTED',
  busy: 'RESOURCE_EXHAUSTED',
  unavailable: 'UNAVAILABLE',
};

export const statusNameOf = (error: unknown): keyof typeof status =>
  error instanceof GalleryError ? STATUS_NAMES[error.kind] : 'INTERNAL';

/** Whether a call failed because the peer does not have it, as a replica of an earlier release may not. */
export function isUnknownCall(error: unknown): boolean {
  return isKind(error, 'unavailable') && codeOf(error.cause) === UNIMPLEMENTED;
}
