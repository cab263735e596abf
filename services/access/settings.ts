import type { SettingsOf } from '../platform/settings/setting.js';

export const accessSettings = {};

export type AccessSettings = SettingsOf<typeof accessSettings>;
