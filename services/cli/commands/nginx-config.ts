import { execFileSync } from 'node:child_process';
import { getServers } from 'node:dns';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { availableParallelism } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { rootCertificates } from 'node:tls';
import { nginxConfiguration, type NginxOptions } from '../../gateway/media/nginx/config.js';
import { pathSettings } from '../../gateway/media/settings.js';
import { apiSettings } from '../../gateway/settings.js';
import { rpcSettings } from '../../platform/rpc/settings.js';
import { cacheOrigin, photoOrigin } from '../../platform/storage/open.js';
import {
  cacheStorageSettings,
  photoStorageSettings,
  resolveFolder,
} from '../../platform/storage/settings.js';
import { cacheOf, dataFolderOf, lastPhotos, ownInternalToken } from '../data-folder.js';
import { cliError } from '../error-codes.js';
import { dataSettings, readSettings } from '../settings.js';

export interface NginxConfigFlags {
  listen: string;
  gateway: string;
  dir: string;
  data?: string;
  resolver?: string;
  trust?: string;
  user?: string;
  ca?: string;
  stdoutLogs?: boolean;
  output?: string;
}

const SETTINGS = {
  GALLERY_URL: apiSettings.GALLERY_URL,
  GALLERY_INTERNAL_TOKEN: rpcSettings.GALLERY_INTERNAL_TOKEN,
  ...dataSettings,
  ...pathSettings,
  ...photoStorageSettings,
  ...cacheStorageSettings,
};

/** Where Debian and Alpine, then Red Hat, then macOS and the BSDs keep the public authorities. */
const DEBIAN_AUTHORITIES = '/etc/ssl/certs/ca-certificates.crt';
const AUTHORITIES = [DEBIAN_AUTHORITIES, '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];

const HOST_PORT = /^([\w.-]+|\[[\da-f:.]+\]):\d{1,5}$/i;

/** Each value goes into the configuration as it is, so it must be what it claims. */
function listed(flag: string, given: string | undefined, form: RegExp, expected: string): string[] {
  const values = given?.split(',').map((value) => value.trim()) ?? [];
  if (values.every((value) => form.test(value))) return values;
  throw cliError('flag-invalid', { flag, expected, given: given ?? '' });
}

/** nginx's usual workers could not read a data folder, which is its owner's alone. */
function ownUser(): string[] {
  try {
    return ['-un', '-gn'].map((flag) =>
      execFileSync('id', [flag], { encoding: 'utf8', stdio: 'pipe' }).trim(),
    );
  } catch {
    // A user with no name is a container's, where nginx does not start as root and needs none.
    return [];
  }
}

function resolversOf(flag: string | undefined): string[] {
  const given = flag === 'system' ? getServers().join() : flag;
  return listed('--resolver', given, /^[\da-f:.[\]]+$/i, 'IP addresses, or system').map((address) =>
    isIPv6(address) ? `[${address}]` : address,
  );
}

/** What a gallery with these settings would use. A standalone one has the rest in its data folder. */
function galleryOptions(
  data?: string,
): Pick<NginxOptions, 'publicUrl' | 'internalToken' | 'places' | 'paths'> {
  const given = readSettings(SETTINGS, { GALLERY_DATA: data });
  const folder = dataFolderOf(given);
  const settings = given.GALLERY_PHOTO_STORAGE
    ? given
    : readSettings(SETTINGS, { GALLERY_PHOTO_STORAGE: lastPhotos(folder) }, ['GALLERY_PHOTO_STORAGE']);
  const cache = { ...settings, GALLERY_CACHE_STORAGE: cacheOf(given) };
  return {
    publicUrl: settings.GALLERY_URL,
    internalToken: settings.GALLERY_INTERNAL_TOKEN ?? ownInternalToken(folder),
    places: { photo: photoOrigin(settings), cache: cacheOrigin(cache) },
    paths: settings.GALLERY_SENDFILE_PATHS,
  };
}

/** What nginx checks an https S3 server against. By default that covers all that the services trust. */
function authoritiesFor({ photo, cache }: NginxOptions['places'], dir: string): string {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  const secure = [photo, cache].some((place) => place.kind === 's3' && place.origin.startsWith('https:'));
  if (!extra || !secure) return AUTHORITIES.find((file) => existsSync(file)) ?? DEBIAN_AUTHORITIES;
  // nginx takes one file.
  const file = join(dir, 'authorities.pem');
  try {
    writeFileSync(file, [...rootCertificates, readFileSync(extra, 'utf8')].join('\n'));
    return file;
  } catch (cause) {
    throw cliError('authorities-not-copied', { file, cause });
  }
}

function save(file: string, configuration: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, configuration, { mode: 0o640 });
  } catch (cause) {
    throw cliError('output-not-writable', { file, cause });
  }
}

/** `vitrine nginx-config`: a whole nginx.conf for the current settings. It needs no running gallery. */
export function nginxConfig(flags: NginxConfigFlags): void {
  const dir = resolveFolder(flags.dir);
  if (dir.includes('$')) throw cliError('nginx-folder-invalid');
  const options = {
    listen: listed('--listen', flags.listen, HOST_PORT, 'HOST:PORT'),
    gateways: listed('--gateway', flags.gateway, HOST_PORT, 'HOST:PORT, or several with commas between'),
    resolvers: resolversOf(flags.resolver),
    trusted: listed('--trust', flags.trust, /^[\da-f:.]+(\/\d{1,3})?$/i, 'IP addresses or CIDR ranges'),
    user: flags.user?.split(':', 2) ?? ownUser(),
    stdoutLogs: flags.stdoutLogs ?? false,
    workers: Math.min(availableParallelism(), 4),
    dir,
    ...galleryOptions(flags.data),
  };
  try {
    mkdirSync(dir, { recursive: true });
  } catch {
    // nginx may run on another machine, or as another user.
  }
  const authorities = resolve(flags.ca ?? authoritiesFor(options.places, dir));
  const configuration = nginxConfiguration({ ...options, authorities });
  if (flags.output) save(flags.output, configuration);
  else process.stdout.write(configuration);
}
