import type { Client } from 'minio';
import { codeOf } from '../../errors.js';
import { isArchivedRefusal } from '../refusals.js';
import { persist } from './requests.js';

// A storage class alone does not prove that an object is archived: SeaweedFS keeps the class that an
// uploader names, and serves the object all the same. So an object counts as archived only on a server
// that was seen to refuse one.

/** GLACIER_IR is not among them: its objects are read like any other. */
export function isArchiveClass(storageClass: unknown): boolean {
  return storageClass === 'GLACIER' || storageClass === 'DEEP_ARCHIVE';
}

/** By the headers of a HEAD. Intelligent-Tiering keeps its class when it archives, and adds a status. */
export function looksArchived(headers: Record<string, unknown>): boolean {
  if (String(headers['x-amz-restore']).includes('ongoing-request="false"')) return false;
  return isArchiveClass(headers['x-amz-storage-class']) || 'x-amz-archive-status' in headers;
}

/** Asks for an object's first byte. `unknown`: its answer tells nothing about other objects of its class. */
export async function tryReading(
  client: Client,
  bucketName: string,
  objectName: string,
): Promise<'refused' | 'served' | 'unknown'> {
  const request = { method: 'GET', bucketName, objectName, headers: { range: 'bytes=0-0' } };
  try {
    const response = await persist(() => client.makeRequestAsync(request, '', [200, 206]));
    response.destroy();
    return 'x-amz-restore' in response.headers ? 'unknown' : 'served';
  } catch (error) {
    if (isArchivedRefusal(error)) return 'refused';
    const code = codeOf((error as Error).cause);
    if (code === 'NoSuchKey' || code === 'AccessDenied' || code === 'InvalidRange') return 'unknown';
    throw error;
  }
}
