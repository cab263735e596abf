import { isIP } from 'node:net';
import { integer, parsed, type SettingsOf, withDefault } from '../platform/settings/setting.js';
import { cacheStorageSettings, photoStorageSettings } from '../platform/storage/settings.js';

export const exportSettings = {
  GALLERY_EXPORT_PORT: withDefault(
    0,
    integer(0, 65_535, 'The internal HTTP port that archives are fetched from. 0 takes a free one.'),
  ),
  GALLERY_EXPORT_ADVERTISE: parsed(
    'an IP address',
    (value) => (isIP(value) ? value : undefined),
    "Where nginx and the gateway reach this export replica. Unset: the address that it listens on, or this machine's first.",
  ),
  GALLERY_ARCHIVE_DOWNLOADS: withDefault(
    32,
    integer(1, 1000, 'How many archives one replica sends at once. One visitor may have half of them.'),
  ),
  GALLERY_ARCHIVE_EXPIRY: withDefault(
    1,
    parsed(
      'a number of days',
      (value) => (/^\d{1,4}(\.\d+)?$/.test(value) ? Number(value) : undefined),
      'Days that a finished archive stays in the cache. 0 keeps none.',
    ),
  ),
  GALLERY_ARCHIVE_CACHE_MB: withDefault(
    4096,
    integer(
      0,
      100_000_000,
      'The room that finished archives may take in the cache. One that does not fit is made anew each time.',
    ),
  ),
  ...photoStorageSettings,
  ...cacheStorageSettings,
};

export type ExportSettings = SettingsOf<typeof exportSettings>;
