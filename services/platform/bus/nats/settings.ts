import { integer, parsed, withDefault } from '../../settings/setting.js';

export interface NatsAddress {
  /** Each is HOST:PORT. */
  servers: string[];
  tls: boolean;
  credentials: { user?: string; pass?: string; token?: string };
}

export function parseNatsUrl(text: string): NatsAddress | undefined {
  const urls = text.split(',').map((each) => new URL(each.trim()));
  if (!urls.every(({ protocol, hostname }) => /^(nats|tls):$/.test(protocol) && hostname)) return undefined;
  const holder = urls.find(({ username }) => username);
  const [user, pass] = [holder?.username, holder?.password].map((part) => part && decodeURIComponent(part));
  return {
    servers: urls.map(({ hostname, port }) => `${hostname}:${port || 4222}`),
    tls: urls.some(({ protocol }) => protocol === 'tls:'),
    credentials: pass ? { user, pass } : { token: user },
  };
}

export const natsSettings = {
  GALLERY_NATS_URL: {
    ...parsed(
      'a nats:// or tls:// address, or several with commas between',
      parseNatsUrl,
      'The NATS server, with JetStream, as `nats://USER:PASSWORD@HOST:4222` or `nats://TOKEN@HOST`. Unset: jobs and events stay in the process.',
    ),
    secret: true,
  },
  GALLERY_NATS_PREFIX: withDefault(
    'vitrine',
    parsed(
      'letters, digits, - and _',
      (value) => (/^[\w-]{1,64}$/.test(value) ? value : undefined),
      'What subjects and streams start with. Galleries that share a NATS account each need their own.',
    ),
  ),
  GALLERY_NATS_REPLICAS: withDefault(
    1,
    integer(1, 5, 'On how many servers of a NATS cluster a queue is kept. Used when the queue is made.'),
  ),
};
