import {
  choice,
  flag,
  httpUrl,
  integer,
  parsed,
  secret,
  type Setting,
  withDefault,
} from '../../settings/setting.js';

function endpoint(about: string): Setting<URL | undefined> {
  return {
    ...httpUrl(about),
    check: (url) =>
      url && url.pathname !== '/' ? 'it takes no path: the bucket belongs in s3://bucket/prefix.' : undefined,
  };
}

/** What each storage can set for itself. */
const overridable = {
  ENDPOINT: endpoint('The S3 server, such as `https://s3.eu-west-1.amazonaws.com`.'),
  PUBLIC_ENDPOINT: endpoint(
    'The same server as browsers reach it, for the `redirect` delivery. Unset: the endpoint.',
  ),
  REGION: parsed(
    'a region, such as eu-west-1',
    (value) => (/^[\w-]+$/.test(value) ? value : undefined),
    "The bucket's region. Unset: `us-east-1`, which servers without regions accept.",
  ),
  ADDRESSING: choice(
    ['path', 'virtual'],
    'Whether the bucket is named in the path or in the host name. Unset: `path`.',
  ),
  ACCESS_KEY: secret(1, 'The access key.'),
  SECRET_KEY: secret(1, 'The secret key.'),
};

export type Overridable = typeof overridable;
type Named<Start extends string> = { [K in keyof Overridable as `${Start}${K}`]: Overridable[K] };

function named<Start extends string>(
  start: Start,
  about: (name: string, own: string) => string,
): Named<Start> {
  const entries = Object.entries(overridable).map(([name, setting]) => [
    start + name,
    { ...setting, about: about(name, setting.about) },
  ]);
  return Object.fromEntries(entries) as Named<Start>;
}

export const s3Settings = {
  ...named('GALLERY_S3_', (_name, own) => own),
  GALLERY_S3_TIMEOUT: withDefault(
    10,
    integer(1, 600, 'Seconds that the S3 server may stay silent before a request is tried once more.'),
  ),
  GALLERY_S3_WEB_IDENTITY: flag(
    'Where a storage has no keys, get them with the token in `AWS_WEB_IDENTITY_TOKEN_FILE` for the role `AWS_ROLE_ARN` (IRSA).',
  ),
  GALLERY_S3_STS_ENDPOINT: httpUrl(
    "The server that takes that token. Unset: Amazon's, in the bucket's region.",
  ),
};

export function s3Overrides<Role extends 'PHOTO' | 'CACHE' | 'BACKUP'>(
  role: Role,
): Named<`GALLERY_${Role}_S3_`> {
  const storage = { PHOTO: 'the photos', CACHE: 'the cache', BACKUP: 'the backups' }[role];
  return named(`GALLERY_${role}_S3_`, (name) => `In place of \`GALLERY_S3_${name}\`, for ${storage}.`);
}
