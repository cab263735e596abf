import { defineErrors } from '../platform/errors.js';

export const catalogError = defineErrors({
  'album-date-invalid': ['invalid', "An album's date is a real day, written as 2023-01-31."],
  'album-not-found': ['not-found', 'There is no such album.'],
  'too-many-asked': ['invalid', 'Ask for at most {limit} {what} at once.', 'english-only'],
  'scan-not-found': ['not-found', 'There is no such scan.'],
  'scan-taken-over': ['conflict', 'Another scan has taken over.', 'english-only'],
  'scan-running': ['conflict', 'A scan is running: try again when it has finished.'],
  'words-too-long': ['invalid', 'Ask for at most {limit} characters of words.'],
  'ids-exhausted': ['unprocessable', 'The gallery has no ids left for {counter}.'],
  'catalog-stopping': ['unavailable', 'The catalog is stopping.'],
  'restore-undoes-edits': [
    'conflict',
    'Albums of this gallery have been edited, and a restore would undo that.',
    'english-only',
  ],
  'changed-during-import': [
    'conflict',
    'The gallery changed during the import: run it again.',
    'english-only',
  ],
  'backup-album-invalid': ['invalid', 'The backup holds an album with no id or no path.', 'english-only'],
  'album-name-too-long': ['invalid', "An album's name has at most {limit} characters."],
  'album-category-too-long': ['invalid', "An album's category has at most {limit} characters."],
  'album-description-too-long': ['invalid', "An album's description has at most {limit} characters."],
  'collection-not-found': ['not-found', 'There is no such collection.'],
  'collection-name-too-long': ['invalid', "A collection's name has at most {limit} characters."],
  'collection-description-too-long': [
    'invalid',
    "A collection's description has at most {limit} characters.",
  ],
  'scan-interrupted': [
    'unprocessable',
    "The scan was interrupted {count} times: see the scanner's log and its memory limit.",
  ],
  'version-not-found': ['not-found', 'This photo has no such version. Its file may have changed.'],
  'restore-undoes-versions': [
    'conflict',
    'Versions or clips have been chosen in this gallery, and a restore would undo that.',
    'english-only',
  ],
});
