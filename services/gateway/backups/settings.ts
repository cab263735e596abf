import { integer, withDefault } from '../../platform/settings/setting.js';
import { backupStorageSettings } from '../../platform/storage/settings.js';

export const backupSettings = {
  ...backupStorageSettings,
  GALLERY_BACKUP_INTERVAL: withDefault(
    86_400,
    integer(0, 31_536_000, 'Seconds between automatic backups. 0: none are made, and none are deleted.'),
  ),
  GALLERY_BACKUP_KEEP: withDefault(
    14,
    integer(1, 10_000, 'How many automatic backups are kept. Older ones are deleted.'),
  ),
};
