import { accessSettings } from '../access/settings.js';
import { exportSettings } from '../export/settings.js';
import { apiSettings, gatewaySettings } from '../gateway/settings.js';
import { smtpSettings } from '../mail/settings.js';
import { busSettings } from '../platform/bus/open.js';
import { databaseSettings } from '../platform/database/settings.js';
import { logSettings } from '../platform/log.js';
import { ALL_SERVICE_NAMES } from '../platform/rpc/contracts.js';
import { rpcSettings } from '../platform/rpc/settings.js';
import { loadSettings } from '../platform/settings/load.js';
import {
  choice,
  httpUrl,
  integer,
  parsed,
  type SettingGroup,
  type SettingsOf,
  text,
  withDefault,
} from '../platform/settings/setting.js';
import { resolveFolder } from '../platform/storage/settings.js';
import { resizerSettings } from '../resizer/settings.js';
import { scannerSettings } from '../scanner/settings.js';

export const dataSettings = {
  GALLERY_DATA: parsed(
    'a folder',
    resolveFolder,
    "The data folder, as `--data`. Unset: this user's own, outside the photos.",
  ),
};

/** What a command needs to find a running gallery. */
export const clientSettings = {
  ...apiSettings,
  ...dataSettings,
  GALLERY_API_URL: httpUrl(
    'Where commands reach the gallery, with the path of `GALLERY_URL`, if not at its public address.',
  ),
};

export const doctorSettings = {
  GALLERY_SERVICE: choice(
    ALL_SERVICE_NAMES,
    'The service that this pod or container runs, as `--service`. `vitrine doctor` then checks only what that uses.',
  ),
};

/** What every process that runs services reads. */
export const processSettings = {
  GALLERY_HOST: withDefault('127.0.0.1', text('The address to listen on, as `--host`.')),
  GALLERY_GRPC_PORT: withDefault(50_051, integer(1, 65_535, 'The gRPC port of `vitrine service`.')),
  GALLERY_OPS_PORT: integer(
    1,
    65_535,
    'A port for `/healthz`, `/readyz` and `/metrics`. Keep it off the public network.',
  ),
  GALLERY_SHUTDOWN_DELAY: withDefault(
    0,
    integer(
      0,
      600,
      'Seconds that a stopping service stays up but unready, so that traffic moves away first.',
    ),
  ),
  GALLERY_SHUTDOWN_GRACE: withDefault(
    20,
    integer(0, 3600, 'Seconds that work in hand may take when `vitrine service` stops.'),
  ),
  ...dataSettings,
  ...logSettings,
  ...rpcSettings,
  ...busSettings,
};

export const allSettings = {
  ...gatewaySettings,
  ...accessSettings,
  ...scannerSettings,
  ...resizerSettings,
  ...exportSettings,
  ...smtpSettings,
  ...databaseSettings,
  ...processSettings,
  ...clientSettings,
  ...doctorSettings,
};

export type AllSettings = SettingsOf<typeof allSettings>;

/** Reads settings from the environment. `flags` holds the command line's, which win. */
export function readSettings<G extends SettingGroup>(
  group: G,
  flags: Record<string, string | undefined> = {},
  required: readonly string[] = [],
): SettingsOf<G> {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  return loadSettings(
    group,
    { ...process.env, ...Object.fromEntries(given) },
    { known: Object.keys(allSettings), required, warn: (sentence) => console.error(`Warning: ${sentence}`) },
  );
}
