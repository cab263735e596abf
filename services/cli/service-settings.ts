import { accessSettings } from '../access/settings.js';
import { exportSettings } from '../export/settings.js';
import { gatewaySettings } from '../gateway/settings.js';
import { mailSettings } from '../mail/settings.js';
import { databaseSettings } from '../platform/database/settings.js';
import type { ServiceName } from '../platform/rpc/contracts.js';
import type { SettingGroup } from '../platform/settings/setting.js';
import { resizerSettings } from '../resizer/settings.js';
import { scannerSettings } from '../scanner/settings.js';
import { type AllSettings, allSettings, processSettings, readSettings } from './settings.js';

type Peer = Exclude<ServiceName, 'gateway'>;

interface Needs {
  reads: SettingGroup;
  requires: string[];
  calls: Peer[];
  /** The optional services that it calls when it has their address. */
  mayCall?: Peer[];
}

const STORAGES = ['GALLERY_PHOTO_STORAGE', 'GALLERY_CACHE_STORAGE'];

/** What each service needs when it runs alone. The chart's network policies allow these calls and no others. */
export const SERVICE_NEEDS: Record<ServiceName, Needs> = {
  catalog: { reads: databaseSettings, requires: [], calls: [] },
  access: { reads: { ...accessSettings, ...databaseSettings }, requires: [], calls: [] },
  scanner: { reads: scannerSettings, requires: ['GALLERY_PHOTO_STORAGE'], calls: ['catalog', 'access'] },
  resizer: { reads: resizerSettings, requires: STORAGES, calls: ['catalog'] },
  export: { reads: exportSettings, requires: STORAGES, calls: ['catalog'] },
  mail: {
    reads: { ...mailSettings, ...databaseSettings },
    requires: ['GALLERY_SMTP_URL', 'GALLERY_URL', 'GALLERY_CACHE_STORAGE'],
    calls: ['catalog', 'access', 'resizer'],
  },
  gateway: {
    reads: gatewaySettings,
    requires: STORAGES,
    calls: ['catalog', 'access', 'scanner', 'resizer', 'export'],
    mayCall: ['mail'],
  },
};

export function addressSetting<P extends Peer>(peer: P): `GALLERY_${Uppercase<P>}_ADDRESS` {
  return `GALLERY_${peer.toUpperCase() as Uppercase<P>}_ADDRESS`;
}

/** Reads only what a service uses, so that it needs no other service's secrets. The rest keep their defaults. */
export function readServiceSettings(name: ServiceName): AllSettings {
  const { reads, requires, calls } = SERVICE_NEEDS[name];
  const required = ['GALLERY_INTERNAL_TOKEN', ...requires, ...calls.map(addressSetting)];
  const defaults = Object.entries(allSettings).map(([key, { fallback }]) => [key, fallback]);
  return {
    ...(Object.fromEntries(defaults) as AllSettings),
    ...readSettings({ ...reads, ...processSettings }, {}, required),
  };
}
