import { defineErrors } from '../platform/errors.js';

/** These reach only a terminal, so no language words them. */
export const cliError = defineErrors({
  'no-gallery-running': [
    'unavailable',
    'No gallery is running on the data folder {folder}: start it with "vitrine serve", name its folder with --data, or set GALLERY_URL and GALLERY_API_TOKEN for one elsewhere.',
  ],
  'gallery-unreachable': ['unavailable', 'The gallery at {url} does not answer.'],
  'backup-broke-off': ['unavailable', "The backup broke off, and was not saved. The gallery's log says why."],
  'restore-needs-replace': ['conflict', '{refusal} To go ahead all the same, add --replace.'],
  'import-scan-failed': [
    'unavailable',
    '{summary} Nothing is shared yet: mend that, and run the import again.',
  ],
  'link-for-disabled-user': [
    'conflict',
    'The user "{user}" is disabled, so no link would open. Enable them in the admin UI, or with --create-admin, which makes them an admin.',
  ],
  'link-for-unknown-user': [
    'not-found',
    '{refusal} With --create-admin, this command makes that user an admin first.',
  ],
  'flag-invalid': ['invalid', '{flag}: expected {expected}, got "{given}".'],
  'authorities-not-copied': [
    'unavailable',
    'NODE_EXTRA_CA_CERTS cannot be copied to {file}: name the authorities for nginx with --ca.',
  ],
  'output-not-writable': ['unavailable', '{file} cannot be written: choose another --output.'],
  'nginx-folder-invalid': ['invalid', '--dir: nginx cannot keep its logs in a path with $.'],
  'internal-token-not-set': ['invalid', 'GALLERY_INTERNAL_TOKEN must be set.'],
  'service-stopping': ['unavailable', 'The service is stopping.'],
  'data-folder-not-writable': [
    'unavailable',
    'The data folder {folder} cannot be written to: choose another with --data.',
  ],
  'data-file-damaged': ['unprocessable', '{file} is damaged or cannot be read.'],
  'data-folder-in-use': [
    'conflict',
    'Another Vitrine is using the data folder {folder}: stop it, or choose another with --data.',
  ],
  'input-not-read': ['invalid', '{file} cannot be read: {detail}.'],
  'output-not-written': ['invalid', '{file} cannot be written: {detail}.'],
  'dump-invalid': ['invalid', 'The dump cannot be imported: {detail}. Nothing was changed.'],
  'data-inside-photos': [
    'invalid',
    'The data folder {data} is inside the photo folder {photos}: choose one outside it with --data.',
  ],
  'cache-inside-photos': [
    'invalid',
    'The cache folder {cache} is inside the photo folder {photos}: set GALLERY_CACHE_STORAGE to one outside it.',
  ],
  'photos-inside-cache': [
    'invalid',
    'The photo folder {photos} is inside the cache folder {cache}: set GALLERY_CACHE_STORAGE to another.',
  ],
  'backups-misplaced': [
    'invalid',
    'The backups in {backups} would be among the photos or the cache, in {outer}: set GALLERY_BACKUP_STORAGE to another place.',
  ],
  'other-photo-folder': [
    'conflict',
    'The gallery in {data} shows the photos in {before}, not {now}: to keep both galleries, give this one its own data folder with --data DIR, or if the photos have moved, confirm that with --photos-moved.',
  ],
  'answer-unexpected': ['unavailable', 'The gallery at {url} answered with status {status}.'],
  'import-refused': ['invalid', '{refusal} Nothing was changed.'],
});
