import { readFileSync } from 'node:fs';
import { parsed, secret, type Setting, type SettingsOf, text } from '../settings/setting.js';

function address(service: string): Setting<string | undefined> {
  return parsed(
    'HOST:PORT, or several IPv4 addresses with ports and commas between',
    (value) => (/^(dns:\/\/\/)?[\w.[\]:-]+:\d+(,[\d.]+:\d+)*$/.test(value) ? value : undefined),
    `Where the ${service} service listens. Calls are spread over every address of the name.`,
  );
}

function pemFile(about: string): Setting<Buffer | undefined> {
  return parsed('a file that can be read', (file) => readFileSync(file), about);
}

export const rpcSettings = {
  GALLERY_INTERNAL_TOKEN: secret(
    32,
    'The secret that the services and nginx show each other. A standalone gallery makes its own.',
  ),
  GALLERY_CATALOG_ADDRESS: address('catalog'),
  GALLERY_ACCESS_ADDRESS: address('access'),
  GALLERY_SCANNER_ADDRESS: address('scanner'),
  GALLERY_RESIZER_ADDRESS: address('resizer'),
  GALLERY_EXPORT_ADDRESS: address('export'),
  GALLERY_MAIL_ADDRESS: {
    ...address('mail'),
    about: 'Where the mail service listens, for a separate gateway. Unset, that gateway offers no mail.',
  },
  GALLERY_GRPC_TLS_CA: {
    ...pemFile('A PEM file with the authority that signed every service. It turns mutual TLS on.'),
    check: (ca: Buffer | undefined, others: Readonly<Record<string, unknown>>) =>
      new Set([ca, others.GALLERY_GRPC_TLS_CERT, others.GALLERY_GRPC_TLS_KEY].map(Boolean)).size > 1
        ? 'mutual TLS needs it together with GALLERY_GRPC_TLS_CERT and GALLERY_GRPC_TLS_KEY.'
        : undefined,
  },
  GALLERY_GRPC_TLS_CERT: pemFile("A PEM file with this service's certificate, as a server and as a client."),
  GALLERY_GRPC_TLS_KEY: pemFile("A PEM file with that certificate's key."),
  GALLERY_GRPC_TLS_SERVER_NAME: text(
    "The name that every service's certificate must hold. Unset: the host of the service's address.",
  ),
};

export interface RpcSecurity {
  token: string;
  tls?: { ca: Buffer; cert: Buffer; key: Buffer; serverName?: string };
}

export function rpcSecurity(settings: SettingsOf<typeof rpcSettings>, token: string): RpcSecurity {
  const { GALLERY_GRPC_TLS_CA: ca, GALLERY_GRPC_TLS_CERT: cert, GALLERY_GRPC_TLS_KEY: key } = settings;
  return {
    token,
    tls: ca && cert && key ? { ca, cert, key, serverName: settings.GALLERY_GRPC_TLS_SERVER_NAME } : undefined,
  };
}

/** Lists are paged well below this. The largest message is a bulk change or an import. */
export const MAX_MESSAGE_BYTES = 64 * 1024 * 1024;

export const MESSAGE_LIMITS = {
  'grpc.max_receive_message_length': MAX_MESSAGE_BYTES,
  'grpc.max_send_message_length': MAX_MESSAGE_BYTES,
};
