import { isIP } from 'node:net';
import { block, type Lines, quoted } from './syntax.js';

/** Something that nginx passes requests to. */
export interface Backend {
  /** For the `http` block. */
  upstream: Lines;
  /** The directives that send a request to it, with the path and query in this variable. */
  pass(target: string): Lines;
}

/**
 * A name is resolved once, when nginx starts, and its connections are kept. With a resolver, one that holds
 * a dot is looked up as it expires instead, which before nginx 1.27 rules out keeping connections.
 */
function backend(name: string, scheme: string, addresses: readonly string[], resolves: boolean): Backend {
  const [first = ''] = addresses;
  const host = first.replace(/:\d+$/, '');
  const lookedUp = resolves && addresses.length === 1 && host.includes('.') && !isIP(host);
  return {
    upstream:
      !lookedUp &&
      block(
        `upstream ${name}`,
        // A server that failed is tried again at once: resting them all would turn a blink into an outage.
        addresses.map((address) => `server ${address} max_fails=0;`),
        'keepalive 64;',
      ),
    pass: (target) => `proxy_pass ${scheme}://${lookedUp ? first : name}${target};`,
  };
}

export function gatewayBackend(addresses: readonly string[], resolves: boolean): Backend {
  return backend('vitrine_gateway', 'http', addresses, resolves);
}

/** An S3 server. `authorities` is a PEM file that its certificate is checked against. */
export function storeBackend(name: string, origin: URL, resolves: boolean, authorities: string): Backend {
  const secure = origin.protocol === 'https:';
  const address = `${origin.hostname}:${origin.port || (secure ? 443 : 80)}`;
  const store = backend(name, secure ? 'https' : 'http', [address], resolves);
  return {
    upstream: store.upstream,
    pass: (target) => [
      // The signature covers it.
      `proxy_set_header Host ${origin.host};`,
      secure && [
        'proxy_ssl_server_name on;',
        `proxy_ssl_name ${origin.hostname};`,
        'proxy_ssl_protocols TLSv1.2 TLSv1.3;',
        'proxy_ssl_verify on;',
        'proxy_ssl_verify_depth 4;',
        `proxy_ssl_trusted_certificate ${quoted(authorities)};`,
      ],
      store.pass(target),
    ],
  };
}
