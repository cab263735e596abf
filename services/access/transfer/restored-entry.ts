import { GalleryError } from '../../platform/errors.js';
import { decodeEntry, type Entry } from '../journal/entry.js';
import { State } from '../journal/state.js';

/** More than the largest import names. A run such as `1-4000000000` takes few bytes, and would take all memory. */
const MAX_IDS = 5_000_000;

/** An entry from a backup. One that cannot be applied must not get into the journal, which it would block for good. */
export function restoredEntry(body: string): Entry {
  try {
    const entry = decodeEntry(body, MAX_IDS);
    new State().apply(entry);
    return entry;
  } catch (cause) {
    if (cause instanceof GalleryError) throw cause;
    throw new GalleryError('invalid', 'The backup holds a journal entry that cannot be read.', { cause });
  }
}
