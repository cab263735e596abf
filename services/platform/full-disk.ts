import { platformError } from './error-codes.js';
import { codeOf, GalleryError, messageOf } from './errors.js';

/** The system's, SQLite's, and MongoDB's OutOfDiskSpace. */
const DISK_CODES: unknown[] = ['ENOSPC', 'EDQUOT', 'SQLITE_FULL', 14031];
/** S3 has no such answer of its own. These are Ceph's and MinIO's. */
const BUCKET_CODES: unknown[] = ['QuotaExceeded', 'XMinioStorageFull', 'XMinioAdminBucketQuotaExceeded'];
/** MongoDB also passes on the system's words under other codes, and Atlas has a quota. */
const MONGODB_WORDS = /No space left on device|Disk quota exceeded|over your space quota/;

export function isFullDisk({ code }: { code: string }): boolean {
  return code === 'disk-full' || code === 'bucket-full';
}

/** The error that says so, if a write failed for lack of room. Otherwise undefined. */
export function fullDisk(cause: unknown): GalleryError | undefined {
  if (cause instanceof GalleryError) return isFullDisk(cause) ? cause : undefined;
  if (BUCKET_CODES.includes(codeOf(cause))) return platformError('bucket-full', { cause });
  const fromMongodb = cause instanceof Error && cause.name.startsWith('Mongo');
  const full = DISK_CODES.includes(codeOf(cause)) || (fromMongodb && MONGODB_WORDS.test(messageOf(cause)));
  return full ? platformError('disk-full', { cause }) : undefined;
}
