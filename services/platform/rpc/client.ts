import { Client as Channel, connectivityState, credentials, Metadata } from '@grpc/grpc-js';
import { currentRequestId } from '../request-id.js';
import { hostNameOf, type NameChange, watchName } from './addresses.js';
import type { Contract, ServiceName } from './contracts.js';
import { type CallOptions, clientOf, DEFAULT_DEADLINE_MS, type Peers, RETRIES } from './peers.js';
import { isRepeatable, type Method, methodsOf } from './protos.js';
import { MESSAGE_LIMITS, type RpcSecurity } from './settings.js';
import { fromStatus } from './status.js';

const CONNECT_PATIENCE_MS = 1500;

function serviceConfig(contract: Contract<unknown>): string {
  const repeatable = Object.entries(methodsOf(contract))
    .filter(([, method]) => isRepeatable(method))
    .map(([method]) => ({ service: contract.name, method }));
  const retryPolicy = {
    maxAttempts: RETRIES.attempts,
    initialBackoff: `${RETRIES.firstPauseMs / 1000}s`,
    maxBackoff: '0.5s',
    backoffMultiplier: RETRIES.growth,
    retryableStatusCodes: ['UNAVAILABLE'],
  };
  return JSON.stringify({
    loadBalancingConfig: [{ round_robin: {} }],
    methodConfig: repeatable.length > 0 ? [{ name: repeatable, retryPolicy }] : [],
  });
}

function open(address: string, contract: Contract<unknown>, { tls }: RpcSecurity): Channel {
  const target = address.includes(',') ? `ipv4:${address}` : `dns:///${address.replace('dns:///', '')}`;
  return new Channel(
    target,
    tls ? credentials.createSsl(tls.ca, tls.key, tls.cert) : credentials.createInsecure(),
    {
      ...MESSAGE_LIMITS,
      ...(tls?.serverName && { 'grpc.ssl_target_name_override': tls.serverName }),
      'grpc.service_config': serviceConfig(contract),
      'grpc.service_config_disable_resolution': 1,
      'grpc.enable_http_proxy': 0,
      'grpc.enable_channelz': 0,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 1000,
      'grpc.dns_min_time_between_resolutions_ms': 1000,
      // A replica that is frozen, or whose node is gone, leaves the rotation.
      'grpc.keepalive_time_ms': 5000,
      'grpc.keepalive_timeout_ms': 10_000,
    },
  );
}

/** A channel with its calls in hand. */
interface Line {
  channel: Channel;
  host: string | undefined;
  openedAt: number;
  /** For each call, what sends it again on the newest channel, if it is safe to repeat. */
  calls: Set<{ resend?: () => void }>;
}

/**
 * A channel looks its name up again only when a connection ends, and a deleted pod's address is just silent. So a
 * channel is replaced when its name has other addresses, and after `lifeMs` in any case. A server's
 * `grpc.max_connection_age_ms` would not do: the next keep-alive ping then cuts the calls in hand.
 */
export function createPeers(
  addressOf: (service: ServiceName) => string,
  security: RpcSecurity,
  lifeMs = 60_000,
): Peers {
  const lines = new Map<string, Line>();
  const retired = new Set<Line>();
  const watches = new Map<string, () => void>();
  let closed = false;

  function closeIfDone(line: Line): void {
    if (line.calls.size === 0 && retired.delete(line)) line.channel.close();
  }

  /** Its calls in hand go on, since a replica that is stopping has lost its name and still answers them. */
  function retire(name: string, line: Line): void {
    lines.delete(name);
    retired.add(line);
    closeIfDone(line);
  }

  /** A channel may have had an older answer than the watch, and grpc-js waits for a connection without end. */
  function isStuck({ channel, openedAt }: Line): boolean {
    const connecting = channel.getChannel().getConnectivityState(false) === connectivityState.CONNECTING;
    return connecting && performance.now() - openedAt > CONNECT_PATIENCE_MS;
  }

  function follow(host: string, { changed, lost }: NameChange): void {
    const own = [...lines.values(), ...retired].filter((line) => line.host === host);
    const stranded = own.filter((line) => lost || isStuck(line));
    for (const [name, line] of lines)
      if (line.host === host && (changed || stranded.includes(line))) retire(name, line);
    for (const line of stranded) for (const { resend } of line.calls) resend?.();
  }

  function lineTo(contract: Contract<unknown>): Line {
    const old = lines.get(contract.name);
    if (old && performance.now() - old.openedAt < lifeMs) return old;
    const address = addressOf(contract.home);
    const host = hostNameOf(address);
    const line: Line = {
      channel: open(address, contract, security),
      host,
      openedAt: performance.now(),
      calls: new Set(),
    };
    if (old) retire(contract.name, old);
    lines.set(contract.name, line);
    if (host && !closed && !watches.has(host))
      watches.set(
        host,
        watchName(host, (change) => follow(host, change)),
      );
    return line;
  }

  function call(
    contract: Contract<unknown>,
    method: Method,
    request: object,
    { deadlineMs = DEFAULT_DEADLINE_MS, signal }: CallOptions = {},
  ): Promise<unknown> {
    const deadline = Date.now() + deadlineMs;
    const requestId = currentRequestId();
    const send = (): Promise<unknown> =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        const line = lineTo(contract);
        const metadata = new Metadata();
        metadata.set('authorization', `Bearer ${security.token}`);
        if (requestId) metadata.set('x-request-id', requestId);
        let again = false;
        const cancel = (): void => pending.cancel();
        const resend = (): void => {
          again = true;
          cancel();
        };
        const inHand = isRepeatable(method) ? { resend } : {};
        const pending = line.channel.makeUnaryRequest(
          method.path,
          method.requestSerialize,
          method.responseDeserialize,
          request,
          metadata,
          { deadline },
          (error, response) => {
            signal?.removeEventListener('abort', cancel);
            line.calls.delete(inHand);
            closeIfDone(line);
            if (!error) resolve(response);
            else if (again && !closed && !signal?.aborted) resolve(send());
            else reject(fromStatus(error, contract.home));
          },
        );
        line.calls.add(inHand);
        signal?.addEventListener('abort', cancel);
      });
    return send();
  }

  return {
    client: (contract) =>
      clientOf(contract, (_name, method) => (request, options) => call(contract, method, request, options)),
    close() {
      closed = true;
      for (const stop of watches.values()) stop();
      for (const { channel } of [...lines.values(), ...retired]) channel.close();
    },
  };
}
