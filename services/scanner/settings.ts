import type { SettingsOf } from '../platform/settings/setting.js';
import { photoStorageSettings } from '../platform/storage/settings.js';

export const scannerSettings = { ...photoStorageSettings };

export type ScannerSettings = SettingsOf<typeof scannerSettings>;
