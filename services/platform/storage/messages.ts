import { defineMessages } from '../messages.js';

/** Why a listing passes over a file or a folder. Scan reports show these. */
export const listingMessage = defineMessages({
  'read-forbidden': 'Permission to read it was denied.',
  'path-too-long': 'Its path is longer than this system allows.',
  'disk-error': 'The disk gave an error.',
  unreadable: 'It cannot be read ({detail}).',
  'symlink-dangling': 'This link leads to nothing.',
  'symlink-outside': 'This link leads out of the photo folder. Set GALLERY_FOLLOW_LINKS to follow it.',
  'symlink-to-ancestor': 'This link leads back to a folder above it.',
  'symlink-to-itself': 'This link leads to itself.',
  'not-a-regular-file': 'This is not a regular file.',
  'key-unsafe': 'A part of its path is empty, "." or "..". Rename it.',
});
