import { Client as Channel, credentials, Metadata } from '@grpc/grpc-js';
import type { MethodDefinition } from '@grpc/proto-loader';
import { currentRequestId } from '../request-id.js';
import { type Calls, type Contract, type Messages, methodsOf, type ServiceName } from './contracts.js';
import { MESSAGE_LIMITS, type RpcSecurity } from './settings.js';
import { fromStatus } from './status.js';

const DEFAULT_DEADLINE_MS = 10_000;

export interface CallOptions {
  deadlineMs?: number;
  signal?: AbortSignal;
}

/** Calls reject with a GalleryError: the handler's own, or `unavailable`. */
export type Client<D> = {
  [K in keyof Calls<D>]: (
    request: Messages<Calls<D>[K]>['requestInit'],
    options?: CallOptions,
  ) => Promise<Messages<Calls<D>[K]>['response']>;
};

/** The way to the other services. It connects on first use, so they may start in any order. */
export interface Peers {
  client<D>(contract: Contract<D>): Client<D>;
  close(): void;
}

/** Only the calls that the protos mark as safe to repeat are tried again. */
function serviceConfig(contract: Contract<unknown>): string {
  const repeatable = Object.entries(methodsOf(contract))
    .filter(([, { options }]) => String(options.idempotency_level) !== 'IDEMPOTENCY_UNKNOWN')
    .map(([method]) => ({ service: contract.name, method }));
  const retryPolicy = {
    maxAttempts: 3,
    initialBackoff: '0.05s',
    maxBackoff: '0.5s',
    backoffMultiplier: 3,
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

interface Line {
  channel: Channel;
  openedAt: number;
  callsInHand: number;
}

/**
 * A channel looks its name up only once, so it is replaced after `lifeMs` to find new replicas. A server's
 * `grpc.max_connection_age_ms` would do that too, but the next keep-alive ping then cuts the calls in hand.
 */
export function createPeers(
  addressOf: (service: ServiceName) => string,
  security: RpcSecurity,
  lifeMs = 60_000,
): Peers {
  const lines = new Map<string, Line>();
  const retired = new Set<Line>();

  function closeIfDone(line: Line): void {
    if (line.callsInHand === 0 && retired.delete(line)) line.channel.close();
  }

  function lineTo(contract: Contract<unknown>): Line {
    const old = lines.get(contract.name);
    if (old && performance.now() - old.openedAt < lifeMs) return old;
    const line = {
      channel: open(addressOf(contract.home), contract, security),
      openedAt: performance.now(),
      callsInHand: 0,
    };
    lines.set(contract.name, line);
    if (old) {
      retired.add(old);
      closeIfDone(old);
    }
    return line;
  }

  function call(
    contract: Contract<unknown>,
    method: MethodDefinition<object, object>,
    request: object,
    { deadlineMs = DEFAULT_DEADLINE_MS, signal }: CallOptions = {},
  ): Promise<unknown> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const line = lineTo(contract);
      const metadata = new Metadata();
      metadata.set('authorization', `Bearer ${security.token}`);
      const requestId = currentRequestId();
      if (requestId) metadata.set('x-request-id', requestId);
      const cancel = (): void => pending.cancel();
      const pending = line.channel.makeUnaryRequest(
        method.path,
        method.requestSerialize,
        method.responseDeserialize,
        request,
        metadata,
        { deadline: Date.now() + deadlineMs },
        (error, response) => {
          signal?.removeEventListener('abort', cancel);
          line.callsInHand -= 1;
          closeIfDone(line);
          if (error) reject(fromStatus(error, contract.home));
          else resolve(response);
        },
      );
      line.callsInHand += 1;
      signal?.addEventListener('abort', cancel);
    });
  }

  return {
    client<D>(contract: Contract<D>): Client<D> {
      const calls = Object.entries(methodsOf(contract)).map(([name, method]) => [
        name,
        (request: object, options?: CallOptions) => call(contract, method, request, options),
      ]);
      return Object.fromEntries(calls) as Client<D>;
    },
    close() {
      for (const { channel } of [...lines.values(), ...retired]) channel.close();
    },
  };
}
