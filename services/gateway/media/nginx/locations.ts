import { PROOF_HEADER } from '../../../platform/http-transfer.js';
import type { Role } from '../answer.js';
import { type PathMap, pathMapper, withSlash } from '../delivery/paths.js';
import { HIDDEN_METADATA, INTERNAL } from '../delivery/x-accel.js';
import type { Backend } from './backends.js';
import { block, type Lines, literal, quoted } from './syntax.js';

// nginx's half of the protocol whose other half is in ../delivery/x-accel.ts.

const ANSWER_HEADERS = {
  etag: 'ETag',
  cache: 'Cache-Control',
  vary: 'Vary',
  disposition: 'Content-Disposition',
};

/** nginx can hide a header only by its whole name. These tell of the store, or would double one of ours. */
const STORE_HEADERS = [
  ...Object.values(ANSWER_HEADERS),
  ...['Content-Type', 'Content-Language', 'Accept-Ranges', 'Expires', 'Set-Cookie', 'Alt-Svc'],
  ...['X-Content-Type-Options', 'X-XSS-Protection', 'Strict-Transport-Security', 'Content-Security-Policy'],
  ...['Access-Control-Allow-Origin', 'Access-Control-Allow-Credentials', 'Access-Control-Expose-Headers'],
  ...['X-RateLimit-Limit', 'X-RateLimit-Remaining', 'Seaweed-X-Amz-ETag', 'Seaweed-X-Amz-Owner'],
  ...[
    ...[
      'request-id',
      'id-2',
      'version-id',
      'bucket-region',
      'storage-class',
      'expiration',
      'replication-status',
    ],
    ...['server-side-encryption', 'server-side-encryption-aws-kms-key-id', 'tagging-count', 'mp-parts-count'],
    ...['website-redirect-location', 'restore', 'object-lock-mode', 'object-lock-retain-until-date'],
    ...HIDDEN_METADATA.map((name) => `meta-${name}`),
  ].map((name) => `x-amz-${name}`),
];

/** The next upstream's headers replace the gateway's, so those are copied first. */
function remember(...names: string[]): Lines {
  return names.map((name) => `set $vitrine_${name} $upstream_http_x_vitrine_${name};`);
}

/** With `^~`, no regular-expression location can take these paths and make them reachable. */
function internal(path: string, ...body: Lines[]): Lines {
  return block(
    `location ^~ ${quoted(`${INTERNAL}/${path}`)}`,
    'internal;',
    remember(...Object.keys(ANSWER_HEADERS)),
    Object.entries(ANSWER_HEADERS).map(([name, header]) => `add_header ${header} $vitrine_${name};`),
    'add_header X-Content-Type-Options nosniff always;',
    body,
  );
}

/** Whatever goes wrong, the gateway is asked again, and words the answer. */
const ASK_AGAIN = [
  remember('retry'),
  'error_page 301 302 307 400 403 404 412 416 500 502 503 504 = @vitrine_retry;',
];

/** Nothing of the visitor's request goes on, least of all their cookie. */
const OWN_REQUEST = [
  'proxy_pass_request_headers off;',
  'proxy_pass_request_body off;',
  'proxy_set_header Content-Length "";',
  'proxy_set_header Connection "";',
  'proxy_ignore_headers X-Accel-Redirect X-Accel-Expires Cache-Control Expires Set-Cookie Vary;',
];

const FROM_STORE = [
  ASK_AGAIN,
  OWN_REQUEST,
  'proxy_intercept_errors on;',
  'proxy_read_timeout 10s;',
  STORE_HEADERS.map((name) => `proxy_hide_header ${name};`),
];

/** The gateway has settled the conditions, and names the range to fetch. */
const RELAYED = [
  remember('target', 'range'),
  'proxy_set_header Range $vitrine_range;',
  'add_header Accept-Ranges bytes;',
  'proxy_buffers 8 64k;',
];

/** A storage's folder, and each mapped folder inside it. */
export function folderLocations(role: Role, folder: string, paths: PathMap): Lines {
  const root = withSlash(folder);
  const toServerPath = pathMapper(paths);
  const inside = Object.keys(paths)
    .map(withSlash)
    .filter((path) => path.startsWith(root));
  return [...new Set([root, ...inside])].map((path) =>
    internal(
      `${role}/${path.slice(root.length)}`,
      `alias ${literal(toServerPath(Buffer.from(path)).toString())};`,
      'etag off;',
      ASK_AGAIN,
    ),
  );
}

export function storeLocations(role: Role, store: Backend): Lines {
  return [
    internal(
      `${role}/`,
      FROM_STORE,
      RELAYED,
      remember('version'),
      'proxy_set_header If-Match $vitrine_version;',
      store.pass('$vitrine_target'),
    ),
    // Only renditions are kept: their keys name their content. Each is reached only after the gateway's check.
    role === 'cache' &&
      internal(
        'kept/',
        FROM_STORE,
        remember('target'),
        'proxy_cache vitrine;',
        'proxy_cache_key $uri;',
        'proxy_cache_valid 200 30d;',
        'proxy_force_ranges on;',
        store.pass('$vitrine_target'),
      ),
  ];
}

export function archiveLocation(proof: string): Lines {
  return internal(
    'archive/',
    OWN_REQUEST,
    RELAYED,
    `proxy_set_header ${PROOF_HEADER} ${proof};`,
    'proxy_set_header X-Request-Id $vitrine_request_id;',
    // Or the download would not start until a buffer is full.
    'proxy_buffering off;',
    'proxy_buffer_size 128k;',
    // The end of a resumed archive waits for the checksums of all that came before.
    'proxy_read_timeout 10m;',
    'proxy_pass $vitrine_target;',
  );
}
