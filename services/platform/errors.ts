export type ErrorKind =
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not-found'
  | 'conflict'
  /** Well-formed, but it cannot be done with this data. */
  | 'unprocessable'
  | 'too-large'
  /** This caller has asked too often. */
  | 'rate-limited'
  /** A bounded queue is full. */
  | 'busy'
  | 'unavailable';

/**
 * A failure that has a sentence fit for the person who asked. What only the operator should see goes
 * in `cause`. Any other error is a fault of ours, and its text stays in the log.
 */
export class GalleryError extends Error {
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = 'GalleryError';
    this.kind = kind;
  }
}

export function isKind(error: unknown, ...kinds: ErrorKind[]): error is GalleryError {
  return error instanceof GalleryError && kinds.includes(error.kind);
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}

/** The code of a system or driver error, such as ENOENT. */
export function codeOf(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}
