import proxyAddress from 'proxy-addr';
import { z } from 'zod';
import { renditionSettings } from '../media/renditions.js';
import { rpcSettings } from '../platform/rpc/settings.js';
import {
  httpUrl,
  integer,
  secret,
  type SettingsOf,
  structured,
  withDefault,
} from '../platform/settings/setting.js';
import { cacheStorageSettings, photoStorageSettings } from '../platform/storage/settings.js';
import { authSettings } from './auth/settings.js';
import { backupSettings } from './backups/settings.js';
import { mediaSettings } from './media/settings.js';
import { pageSettings } from './pages/settings.js';

function isAddressRange(range: string): boolean {
  try {
    proxyAddress.compile(range);
    return true;
  } catch {
    return false;
  }
}

/** What a program needs to call the API of a running gallery. */
export const apiSettings = {
  GALLERY_URL: {
    ...httpUrl('The public address. A path in it prefixes every route.'),
    check: (url: URL | undefined) =>
      url && !/^(\/[\w.~-]+)*\/?$/.test(url.pathname)
        ? 'its path may hold only letters, digits, slashes and the signs - . _ ~'
        : undefined,
  },
  GALLERY_API_TOKEN: secret(32, 'A bearer token with the `admin` permission.'),
};

export const gatewaySettings = {
  ...apiSettings,
  GALLERY_PORT: withDefault(
    8080,
    integer(0, 65_535, "The gateway's HTTP port, as `--port`. 0 takes a free one."),
  ),
  GALLERY_TRUSTED_PROXIES: withDefault(
    ['loopback'],
    structured(
      'a list of addresses or ranges',
      z.array(z.string().refine(isAddressRange, 'this one is neither')),
      'The proxies whose `X-Forwarded-For` is believed: addresses, CIDR ranges, `loopback` or `uniquelocal`.',
    ),
  ),
  GALLERY_MAIL_ADDRESS: rpcSettings.GALLERY_MAIL_ADDRESS,
  ...pageSettings,
  ...authSettings,
  ...mediaSettings,
  ...renditionSettings,
  ...photoStorageSettings,
  ...cacheStorageSettings,
  ...backupSettings,
};

export type GatewaySettings = SettingsOf<typeof gatewaySettings>;
