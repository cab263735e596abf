import type { Log } from '../log.js';
import type { SettingsOf } from '../settings/setting.js';
import type { Bus } from './bus.js';
import { createInProcessBus } from './in-process.js';

export const busSettings = {};

export function openBus(_settings: SettingsOf<typeof busSettings>, log: Log): Promise<Bus> {
  return Promise.resolve(createInProcessBus(log));
}
