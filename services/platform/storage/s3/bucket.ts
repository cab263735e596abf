import { platformError } from '../../error-codes.js';
import type { SettingsOf } from '../../settings/setting.js';
import type { StorageOrigin } from '../storage.js';
import type { Overridable, s3Settings } from './settings.js';

export type BucketRole = 'PHOTO' | 'CACHE' | 'BACKUP';

/** One storage's part of the S3 settings, with its overrides applied. */
export interface Bucket {
  role: BucketRole;
  name: string;
  /** Empty, or ending in a slash. */
  prefix: string;
  endpoint: URL;
  publicEndpoint: URL;
  region: string;
  virtualHost: boolean;
  keys: { accessKey?: string; secretKey?: string };
  /** Where a web identity is exchanged for keys, if the operator asked for that. */
  stsEndpoint?: URL;
  timeoutMs: number;
}

type Own<K extends keyof Overridable> = Overridable[K]['fallback'];

/** The client would swap Amazon's global name for another, and nginx must be told the one that is signed. */
function regional(endpoint: URL, region: string): URL {
  const domain = { 's3.amazonaws.com': 'com', 's3.cn-north-1.amazonaws.com.cn': 'com.cn' }[endpoint.hostname];
  if (!domain) return endpoint;
  return new URL(
    `${endpoint.protocol}//s3.${domain === 'com' ? '' : 'dualstack.'}${region}.amazonaws.${domain}`,
  );
}

export function bucketOf(
  role: BucketRole,
  place: { bucket: string; prefix: string },
  settings: SettingsOf<typeof s3Settings>,
): Bucket {
  const own = <K extends keyof Overridable>(name: K): Own<K> =>
    (settings as Record<string, unknown>)[`GALLERY_${role}_S3_${name}`] as Own<K>;
  const region = own('REGION') ?? settings.GALLERY_S3_REGION ?? 'us-east-1';
  const given = own('ENDPOINT') ?? settings.GALLERY_S3_ENDPOINT;
  if (!given) throw platformError('s3-endpoint-not-set', { bucket: place.bucket });
  // A storage on a server of its own has nothing to do with the other server's public name.
  const publicEndpoint =
    own('PUBLIC_ENDPOINT') ?? own('ENDPOINT') ?? settings.GALLERY_S3_PUBLIC_ENDPOINT ?? given;
  const hasOwnKeys = own('ACCESS_KEY') ?? own('SECRET_KEY');
  return {
    role,
    name: place.bucket,
    prefix: place.prefix,
    endpoint: regional(given, region),
    publicEndpoint: regional(publicEndpoint, region),
    region,
    // A certificate for *.host does not cover a name with a dot in it.
    virtualHost:
      (own('ADDRESSING') ?? settings.GALLERY_S3_ADDRESSING) === 'virtual' && !place.bucket.includes('.'),
    keys: hasOwnKeys
      ? { accessKey: own('ACCESS_KEY'), secretKey: own('SECRET_KEY') }
      : { accessKey: settings.GALLERY_S3_ACCESS_KEY, secretKey: settings.GALLERY_S3_SECRET_KEY },
    stsEndpoint: settings.GALLERY_S3_WEB_IDENTITY
      ? (settings.GALLERY_S3_STS_ENDPOINT ?? new URL(`https://sts.${region}.amazonaws.com`))
      : undefined,
    timeoutMs: settings.GALLERY_S3_TIMEOUT * 1000,
  };
}

export function originsOf({ name, virtualHost, endpoint, publicEndpoint }: Bucket): StorageOrigin {
  const originAt = ({ protocol, host }: URL): string =>
    `${protocol}//${virtualHost ? `${name}.` : ''}${host}`;
  return { kind: 's3', origin: originAt(endpoint), publicOrigin: originAt(publicEndpoint) };
}
