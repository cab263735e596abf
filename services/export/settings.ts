import type { SettingsOf } from '../platform/settings/setting.js';
import { cacheStorageSettings, photoStorageSettings } from '../platform/storage/settings.js';

export const exportSettings = { ...photoStorageSettings, ...cacheStorageSettings };

export type ExportSettings = SettingsOf<typeof exportSettings>;
