import { createHash, randomUUID } from 'node:crypto';
import type { Library } from './library.js';
import type { ScopeSets } from './scope-sets.js';

const names = new WeakMap<ScopeSets, string>();

/**
 * Names one answer of access together with the revision of every album that it can show anything of. So it
 * outlasts a scan that adds albums, which are private, and no change that its viewer could notice.
 */
export function editionOf(scope: ScopeSets, library: Library): string {
  const name = names.get(scope) ?? randomUUID();
  names.set(scope, name);
  const numbers: number[] = [];
  for (const { id, revision } of library.albums) if (scope.reaches(id)) numbers.push(id, revision);
  for (const photoId of scope.singlePhotoIds()) {
    const album = library.find(photoId)?.album;
    numbers.push(album?.id ?? 0, album?.revision ?? 0);
  }
  return createHash('sha256').update(name).update(new Float64Array(numbers)).digest('base64');
}
