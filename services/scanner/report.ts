import type { ScanCounts, ScanNote } from '../generated/catalog.js';
import { type CodedMessage, codedPartOf } from '../platform/messages.js';
import { displayKey } from '../platform/storage/keys.js';

export const MAX_NOTES = 1000;
const MAX_MESSAGE_LENGTH = 2000;

function note(notes: ScanNote[], path: string, { code, parameters, message }: CodedMessage): void {
  if (notes.length >= MAX_NOTES) return;
  const sentence = message.slice(0, MAX_MESSAGE_LENGTH).toWellFormed();
  notes.push({ path: displayKey(path), code, parameters, message: sentence });
}

/** A scan's progress and findings. Paths are given as keys. */
export class Report {
  readonly counts: ScanCounts = {
    filesListed: 0,
    filesToRead: 0,
    filesRead: 0,
    albumsAdded: 0,
    albumsMoved: 0,
    albumsMissing: 0,
    albumsRestored: 0,
    photosAdded: 0,
    photosChanged: 0,
    photosMoved: 0,
    photosMissing: 0,
    photosRestored: 0,
    photosUnchanged: 0,
    photosHeld: 0,
    problems: 0,
  };
  readonly problems: ScanNote[] = [];
  readonly changes: ScanNote[] = [];
  #addedEarly = 0;

  problem(path: string, message: CodedMessage): void {
    this.folderProblems([{ path, ...codedPartOf(message) }], 1);
  }

  /** The first of a folder's problems, and how many it has. */
  folderProblems(first: readonly ScanNote[], count: number): void {
    this.counts.problems += count;
    for (const problem of first) note(this.problems, problem.path, problem);
  }

  /** Counts in what an early pass added. The full pass then finds its photos unchanged, and its problems again. */
  takeOver({ counts, changes }: Report): void {
    for (const name of ['filesToRead', 'filesRead', 'albumsAdded', 'photosAdded'] as const)
      this.counts[name] += counts[name];
    this.#addedEarly += counts.photosAdded;
    this.changes.push(...changes);
  }

  /** The counts to show. */
  get totals(): ScanCounts {
    return { ...this.counts, photosUnchanged: Math.max(0, this.counts.photosUnchanged - this.#addedEarly) };
  }

  change(path: string, message: CodedMessage): void {
    note(this.changes, path, message);
  }
}
