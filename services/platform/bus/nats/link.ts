import { setTimeout as pause } from 'node:timers/promises';
import { connect, Events, type NatsConnection } from 'nats';
import { platformError } from '../../error-codes.js';
import { type GalleryError, messageOf } from '../../errors.js';
import type { Log } from '../../log.js';
import type { NatsAddress } from './settings.js';

export const REQUEST_TIMEOUT_MS = 3000;
const RECONNECT_PAUSE_MS = 500;

export interface Link {
  /** Undefined while the server is away. */
  current(): NatsConnection | undefined;
  /** Runs requests, and rejects as `unavailable` if the server is away or they fail. */
  use<T>(work: (connection: NatsConnection) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Connects in the background, and again whenever the connection ends, until it is closed. */
export function openLink(address: NatsAddress, log: Log, onNew: (connection: NatsConnection) => void): Link {
  const closing = new AbortController();
  let connection: NatsConnection | undefined;
  let fault: unknown;

  function setFault(err: unknown): void {
    if (err && !fault) log.warn({ err }, 'NATS cannot be reached, and will be tried again');
    if (fault && !err) log.info('NATS is back');
    fault = err;
  }

  async function follow(opened: NatsConnection): Promise<void> {
    for await (const { type } of opened.status()) {
      if (type === Events.Disconnect) setFault(new Error('the connection was lost'));
      if (type === Events.Reconnect) setFault(undefined);
    }
  }

  // The client's `waitOnFirstConnect` cannot be cancelled, and would keep a stopping process alive.
  async function tryToConnect(): Promise<void> {
    try {
      connection = await connect({
        servers: address.servers,
        ...address.credentials,
        ...(address.tls && { tls: {} }),
        // The client's own look-up skips search domains, so it would ask outside the cluster for a Service's name.
        resolve: address.servers.every((server) => server.includes('.')),
        name: 'vitrine',
        timeout: REQUEST_TIMEOUT_MS,
        maxReconnectAttempts: -1,
        reconnectTimeWait: RECONNECT_PAUSE_MS,
        // A frozen server is noticed within three of these.
        pingInterval: 5000,
      });
      setFault(undefined);
      onNew(connection);
      void follow(connection);
    } catch (error) {
      setFault(error);
    }
  }

  let connecting = tryToConnect();
  const first = connecting;
  void (async () => {
    for (;;) {
      await connecting;
      const error = await connection?.closed();
      connection = undefined;
      if (error) setFault(error);
      await pause(RECONNECT_PAUSE_MS, undefined, { signal: closing.signal }).catch(() => undefined);
      if (closing.signal.aborted) return;
      connecting = tryToConnect();
    }
  })();

  const current = (): NatsConnection | undefined =>
    fault || connection?.isClosed() ? undefined : connection;
  const unavailable = (cause: unknown): GalleryError =>
    platformError('queue-unavailable', { detail: messageOf(cause), cause });

  return {
    current,
    async use(work) {
      await first;
      const open = current();
      if (!open) throw unavailable(fault ?? 'the connection is closed');
      return work(open).catch((cause: unknown) => Promise.reject(unavailable(cause)));
    },
    async close() {
      closing.abort();
      await connecting;
      // Sends the last acknowledgements, unless the server is frozen.
      await Promise.race([current()?.flush(), pause(1000, undefined, { ref: false })]).catch(() => undefined);
      await connection?.close();
    },
  };
}
