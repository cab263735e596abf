import { defineErrors } from '../platform/errors.js';

export const scannerError = defineErrors({
  'catalog-not-upgraded': ['unavailable', 'The catalog has not been upgraded yet. Scan again when it has.'],
  'copy-changed-during-scan': ['conflict', 'A copied album was changed during the scan.', 'english-only'],
  'sound-recording': ['unprocessable', 'This is a sound recording, not a photo or a video.'],
  'raw-without-preview': ['unprocessable', 'This RAW file holds no preview that can be shown.'],
  'file-empty': ['unprocessable', 'The file is empty.'],
  'format-unknown': ['unprocessable', 'This is not a photo or a video in a known format.'],
  'file-damaged': ['unprocessable', 'The file is damaged, or is still being copied.'],
  'file-changed-during-scan': ['not-found', 'The file changed during the scan.'],
  'sidecar-too-large': ['too-large', 'This sidecar is not read: it is larger than {limit} MiB.'],
  'sidecar-unreadable': ['unprocessable', 'This sidecar is not read: {detail}.'],
  'listing-failed': ['unprocessable', 'The photos could not be listed ({detail}).'],
});
