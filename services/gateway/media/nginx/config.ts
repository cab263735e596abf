import { KEEP_ALIVE_SECONDS } from '../../../platform/http-port.js';
import { PROOF_HEADER, proofOf, STALL_SECONDS } from '../../../platform/http-transfer.js';
import type { StorageOrigin } from '../../../platform/storage/storage.js';
import type { Role } from '../answer.js';
import type { PathMap } from '../delivery/paths.js';
import { INTERNAL, RETRY_HEADER } from '../delivery/x-accel.js';
import { Urls } from '../../http/urls.js';
import { type Backend, gatewayBackend, storeBackend } from './backends.js';
import { archiveLocation, folderLocations, storeLocations } from './locations.js';
import { block, DOLLAR, type Lines, quoted, text } from './syntax.js';

export interface NginxOptions {
  listen: readonly string[];
  gateways: readonly string[];
  /** The only folder that nginx writes to. */
  dir: string;
  publicUrl: URL | undefined;
  internalToken: string;
  places: Record<Role, StorageOrigin>;
  paths: PathMap;
  workers: number;
  /** A name, and perhaps a group, for the workers of an nginx that is started as root. */
  user: readonly string[];
  resolvers: readonly string[];
  /** The proxies in front of nginx whose X-Forwarded-For is believed. */
  trusted: readonly string[];
  authorities: string;
  stdoutLogs: boolean;
}

const UNAVAILABLE_PAGE =
  '<!doctype html><html lang=en><meta name=viewport content=width=device-width><title>Unavailable</title>' +
  '<h1>The gallery is not available just now</h1><p>Try again in a moment.';

const LOG_FIELDS = {
  time: '$time_iso8601',
  requestId: '$vitrine_request_id',
  client: '$remote_addr',
  method: '$request_method',
  path: '$vitrine_logged_path',
  status: '$status',
  bytes: '$body_bytes_sent',
  seconds: '$request_time',
  upstream: '$upstream_addr',
  upstreamStatus: '$upstream_status',
};

function logging(accessLog: string, errorLog: string): Lines {
  return [
    "# The error log would quote a request's address, referrer and signed URL, so it gets no line about",
    '# requests. The access log has their outcome, less the query and anything that could be a token.',
    `error_log ${errorLog} emerg;`,
    block('map $request_uri $vitrine_logged_path', '"~^([^?]*?)[\\w%-]{22}" "$1...";', '"~^([^?]*)" $1;'),
    block('map "$status $request_uri" $vitrine_logged', '"~^[23]\\d\\d [^?]*/resized/" 0;', 'default 1;'),
    `log_format vitrine escape=json '${JSON.stringify(LOG_FIELDS)}';`,
    `access_log ${accessLog} vitrine if=$vitrine_logged;`,
  ];
}

function gatewayLocations({ publicUrl, internalToken }: NginxOptions, gateway: Backend): Lines {
  const toGateway = (retry: string): Lines => [
    'proxy_set_header Host $http_host;',
    'proxy_set_header Connection "";',
    'proxy_set_header X-Request-Id $vitrine_request_id;',
    'proxy_set_header X-Forwarded-For $remote_addr;',
    `proxy_set_header X-Forwarded-Proto ${publicUrl?.protocol.slice(0, -1) ?? '$scheme'};`,
    'proxy_set_header X-Forwarded-Host "";',
    `proxy_set_header ${PROOF_HEADER} ${proofOf(internalToken)};`,
    `proxy_set_header ${RETRY_HEADER} ${retry};`,
    gateway.pass('$request_uri'),
  ];
  return [
    block('location /', toGateway('""')),
    block('location @vitrine_retry', toGateway('$vitrine_retry')),
    ['import', 'restore', 'backup'].map((call) =>
      block(
        `location ^~ ${new Urls(publicUrl).to(`/api/v1/${call}`)}`,
        // The gateway checks who asks before it reads the body, and has its own limit.
        'client_max_body_size 0;',
        'proxy_request_buffering off;',
        'proxy_send_timeout 1h;',
        'proxy_read_timeout 1h;',
        toGateway('""'),
      ),
    ),
    block(
      'location @vitrine_unavailable',
      'add_header Retry-After 2 always;',
      'add_header Cache-Control no-store always;',
      `return 503 "${UNAVAILABLE_PAGE}";`,
    ),
    block('location = /nginx-healthz', 'access_log off;', 'return 200 "ok\\n";'),
  ];
}

const PROXYING = [
  'server_tokens off;',
  'absolute_redirect off;',
  'default_type text/html;',
  'sendfile on;',
  'tcp_nopush on;',
  'max_ranges 1;',
  'keepalive_requests 10000;',
  `keepalive_timeout ${KEEP_ALIVE_SECONDS}s ${KEEP_ALIVE_SECONDS}s;`,
  `send_timeout ${STALL_SECONDS}s;`,
  'client_max_body_size 16m;',
  'large_client_header_buffers 4 16k;',
  'gzip on;',
  'gzip_vary on;',
  'gzip_proxied any;',
  'gzip_comp_level 3;',
  'gzip_types text/css text/javascript application/json application/atom+xml;',
  'proxy_http_version 1.1;',
  'proxy_redirect off;',
  'proxy_connect_timeout 3s;',
  'proxy_buffer_size 16k;',
  'proxy_buffers 16 16k;',
  '# A slow visitor slows the source down, and fills no disk.',
  'proxy_max_temp_file_size 0;',
  'recursive_error_pages on;',
  block(
    'map $http_x_request_id $vitrine_request_id',
    '"~^[\\w-]{8,64}$" $http_x_request_id;',
    'default $request_id;',
  ),
  DOLLAR,
];

/** A whole nginx.conf. */
export function nginxConfiguration(options: NginxOptions): string {
  const { dir, places, resolvers, trusted, user, stdoutLogs } = options;
  const under = (name: string): string => quoted(`${dir}/${name}`);
  const errorLog = stdoutLogs ? 'stderr' : under('error.log');
  const resolves = resolvers.length > 0;
  const gateway = gatewayBackend(options.gateways, resolves);
  const storages = (['photo', 'cache'] as const).map((role) => {
    const place = places[role];
    if (place.kind === 'folder') return { locations: folderLocations(role, place.path, options.paths) };
    const store = storeBackend(`vitrine_${role}`, new URL(place.origin), resolves, options.authorities);
    return { upstream: store.upstream, locations: storeLocations(role, store) };
  });

  return text(
    '# Made by `vitrine nginx-config`. It holds a secret. Make it again after an upgrade or a change of settings.',
    user.length > 0 && `user ${user.map(quoted).join(' ')};`,
    `worker_processes ${options.workers};`,
    'worker_rlimit_nofile 16384;',
    'pcre_jit on;',
    `pid ${under('nginx.pid')};`,
    `error_log ${errorLog} warn;`,
    block('events', 'worker_connections 4096;'),
    block(
      'http',
      logging(stdoutLogs ? '/dev/stdout' : under('access.log'), errorLog),
      ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${under(kind)};`),
      places.cache.kind === 's3' &&
        `proxy_cache_path ${under('renditions')} levels=1:2 keys_zone=vitrine:16m max_size=1g min_free=64m inactive=30d use_temp_path=off;`,
      PROXYING,
      resolves && [`resolver ${resolvers.join(' ')} valid=10s;`, 'resolver_timeout 5s;'],
      trusted.map((range) => `set_real_ip_from ${range};`),
      trusted.length > 0 && ['real_ip_header X-Forwarded-For;', 'real_ip_recursive on;'],
      gateway.upstream,
      storages.map(({ upstream }) => upstream),
      block(
        'server',
        options.listen.map((address) => `listen ${address};`),
        'error_page 502 504 = @vitrine_unavailable;',
        gatewayLocations(options, gateway),
        block(`location ^~ ${INTERNAL}/`, 'return 404;'),
        storages.map(({ locations }) => locations),
        archiveLocation(proofOf(options.internalToken)),
      ),
    ),
  );
}
