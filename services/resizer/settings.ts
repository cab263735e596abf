import type { SettingsOf } from '../platform/settings/setting.js';
import { renditionSettings } from '../platform/media/renditions.js';
import { cacheStorageSettings, photoStorageSettings } from '../platform/storage/settings.js';

export const resizerSettings = { ...renditionSettings, ...photoStorageSettings, ...cacheStorageSettings };

export type ResizerSettings = SettingsOf<typeof resizerSettings>;
