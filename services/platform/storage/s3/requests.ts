import { setTimeout as pause } from 'node:timers/promises';
import { codeOf, GalleryError, messageOf } from '../../errors.js';
import { fileArchived, fileForbidden, noSuchFile } from '../refusals.js';
import type { Bucket } from './bucket.js';

const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 100;

/** The server understood and said no, so asking again is no use. */
function isRefusal(error: unknown): boolean {
  const passing = ['RequestTimeout', 'SlowDown', 'InternalError', 'OperationAborted'];
  return (Object(error) as Partial<Error>).name === 'S3Error' && !passing.includes(String(codeOf(error)));
}

export function translate(cause: unknown): GalleryError {
  if (cause instanceof GalleryError) return cause;
  switch (codeOf(cause)) {
    case 'NoSuchKey':
    case 'NotFound':
    case 'KeyTooLongError':
      return noSuchFile(cause);
    case 'AccessDenied':
      return fileForbidden(cause);
    case 'InvalidObjectState':
      return fileArchived(cause);
    default:
      return new GalleryError('unavailable', 'The storage is not available just now.', { cause });
  }
}

/** Tries a request again after a fault that may pass. Silence is slow to find out, so it gets one more try only. */
export async function persist<T>(request: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  let silences = 0;
  for (let attempt = 1; ; attempt += 1) {
    signal?.throwIfAborted();
    try {
      return await request();
    } catch (error) {
      if (codeOf(error) === 'ETIMEDOUT') silences += 1;
      if (isRefusal(error) || attempt === ATTEMPTS || silences === 2) throw translate(error);
    }
    await pause(FIRST_PAUSE_MS * 2 ** (attempt - 1) * (0.5 + Math.random()), undefined, { signal });
  }
}

/** Why a bucket cannot be listed, for the operator. */
export function explain({ role, name, endpoint }: Bucket, cause: unknown): GalleryError {
  const wrongRegion = 'is in another region: check GALLERY_S3_REGION and GALLERY_S3_ENDPOINT';
  const why: Record<string, string> = {
    NoSuchBucket: 'does not exist: check its name, or make it',
    AccessDenied: 'may not be listed with these keys: check their permissions',
    InvalidAccessKeyId: 'does not know this access key',
    SignatureDoesNotMatch: 'refuses this secret key',
    RequestTimeTooSkewed: "refuses this machine's clock: set it right",
    AuthorizationHeaderMalformed: wrongRegion,
    PermanentRedirect: wrongRegion,
  };
  const fault =
    why[String(codeOf(cause))] ?? `does not answer (${messageOf(cause) || String(codeOf(cause))})`;
  return new GalleryError(
    'unavailable',
    `The ${role.toLowerCase()} bucket ${name} at ${endpoint.origin} ${fault}.`,
    {
      cause,
    },
  );
}
