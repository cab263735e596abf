import { setTimeout as pause } from 'node:timers/promises';
import { platformError } from '../../error-codes.js';
import { codeOf, GalleryError, messageOf } from '../../errors.js';
import { fullDisk } from '../../full-disk.js';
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
      return fullDisk(cause) ?? platformError('storage-unavailable', { cause });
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

const LISTING_FAULTS = [
  ['NoSuchBucket', 'bucket-missing'],
  ['AccessDenied', 'bucket-forbidden'],
  ['InvalidAccessKeyId', 'bucket-access-key-unknown'],
  ['SignatureDoesNotMatch', 'bucket-secret-key-wrong'],
  ['RequestTimeTooSkewed', 'bucket-clock-wrong'],
  ['AuthorizationHeaderMalformed', 'bucket-region-wrong'],
  ['PermanentRedirect', 'bucket-region-wrong'],
] as const;

/** Why a bucket cannot be listed, for the operator. */
export function explain({ role, name, endpoint }: Bucket, cause: unknown): GalleryError {
  const values = { role: role.toLowerCase(), bucket: name, server: endpoint.origin, cause };
  const [, code] = LISTING_FAULTS.find(([answer]) => answer === codeOf(cause)) ?? [];
  if (code) return platformError(code, values);
  return platformError('bucket-unreachable', {
    ...values,
    detail: messageOf(cause) || String(codeOf(cause)),
  });
}
