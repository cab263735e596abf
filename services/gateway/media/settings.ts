import { isAbsolute } from 'node:path';
import { z } from 'zod';
import { choice, integer, structured, withDefault } from '../../platform/settings/setting.js';

const absolutePath = z.string().refine((path) => isAbsolute(path), 'each path must be absolute');

export const pathSettings = {
  GALLERY_SENDFILE_PATHS: withDefault(
    {},
    structured(
      'a map of folders to folders',
      z.record(absolutePath, absolutePath),
      'For `x-accel` and `x-sendfile`: where the web server finds folders that it sees under other paths, as in `{"/photos": "/mnt/nas/photos"}`.',
    ),
  ),
};

export const mediaSettings = {
  GALLERY_DELIVERY: withDefault(
    'stream',
    choice(
      ['stream', 'x-accel', 'x-sendfile', 'redirect'],
      'Who sends the bytes of photos: the gateway, nginx, Apache or lighttpd, or the S3 server.',
    ),
  ),
  GALLERY_SENDFILE_ENCODING: choice(
    ['raw', 'percent'],
    'How `X-Sendfile` spells a path: `raw` for Apache, `percent` for lighttpd. Unset: raw, and the gateway itself sends a file whose path holds `%`.',
  ),
  ...pathSettings,
  GALLERY_BROWSER_CACHE_SECONDS: withDefault(
    86_400,
    integer(0, 31_536_000, 'How long a browser may show a rendition again without asking the gallery.'),
  ),
};
