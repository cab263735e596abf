// The calls between the services of a standalone gallery. Messages are encoded as for gRPC, and calls end and fail
// in the same ways, so no service can tell the difference. Only HTTP/2 is left out, which costs more than most calls.
import { setImmediate as yieldToEventLoop, setTimeout as pause } from 'node:timers/promises';
import { platformError } from '../error-codes.js';
import { GalleryError, isKind } from '../errors.js';
import type { Log } from '../log.js';
import { codedPartOf } from '../messages.js';
import { currentRequestId, withRequestId } from '../request-id.js';
import { SLICE_MS } from '../time-slices.js';
import type { Contract } from './contracts.js';
import { type Endpoint, handle } from './endpoint.js';
import { type CallOptions, clientOf, DEFAULT_DEADLINE_MS, type Peers, RETRIES } from './peers.js';
import { isRepeatable, type Method } from './protos.js';
import { MAX_MESSAGE_BYTES } from './settings.js';
import { UNIMPLEMENTED } from './status-names.js';

export interface InProcessPeers extends Peers {
  add(endpoints: readonly Endpoint[]): void;
}

interface Target {
  contract: Contract<unknown>;
  name: string;
  method: Method;
}

function withinLimit(message: Buffer): Buffer {
  if (message.length > MAX_MESSAGE_BYTES) throw new RangeError(`A message has ${message.length} bytes`);
  return message;
}

export function createInProcessPeers(log: Log): InProcessPeers {
  const served = new Map<string, Endpoint['handlers']>();
  /** For each call in hand, what gives it up. */
  const inHand = new Set<() => void>();
  let msSinceYield = 0;

  /**
   * A scan's calls must not follow each other without end, or no page would be served. But a page's few short calls
   * must not each wait for a turn of the event loop either, since during a scan those turns are long.
   */
  async function yieldIfDue(startedAt: number): Promise<void> {
    msSinceYield += performance.now() - startedAt;
    if (msSinceYield < SLICE_MS) return;
    msSinceYield = 0;
    await yieldToEventLoop();
  }

  async function deliver(
    { contract, name, method }: Target,
    request: Buffer,
    signal: AbortSignal,
  ): Promise<object> {
    // So that no handler runs inside its caller's code.
    await Promise.resolve();
    const startedAt = performance.now();
    let response: Buffer;
    try {
      signal.throwIfAborted();
      const handler = served.get(contract.name)?.[name];
      if (!handler) throw Object.assign(new Error(`Nothing answers ${method.path}`), { code: UNIMPLEMENTED });
      const answer = await withRequestId(currentRequestId(), () =>
        handle(
          { method: `${contract.home}.${name}`, handler, log },
          method.requestDeserialize(request),
          signal,
        ),
      );
      response = withinLimit(method.responseSerialize(answer as object));
    } finally {
      await yieldIfDue(startedAt);
    }
    return method.responseDeserialize(response);
  }

  async function deliverWithRetries(target: Target, request: object, signal: AbortSignal): Promise<object> {
    const encoded = withinLimit(target.method.requestSerialize(request));
    const attempts = isRepeatable(target.method) ? RETRIES.attempts : 1;
    for (let attempt = 1; ; attempt += 1) {
      try {
        return await deliver(target, encoded, signal);
      } catch (error) {
        if (attempt === attempts || !isKind(error, 'unavailable')) throw error;
      }
      await pause(RETRIES.firstPauseMs * RETRIES.growth ** (attempt - 1), undefined, { signal });
    }
  }

  function call(target: Target, request: object, options: CallOptions = {}): Promise<object> {
    const { deadlineMs = DEFAULT_DEADLINE_MS, signal } = options;
    const unavailable = (cause: unknown): GalleryError =>
      platformError('service-unavailable', { service: target.contract.home, cause });
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abandoned = new AbortController();
      function release(): void {
        clearTimeout(deadline);
        signal?.removeEventListener('abort', giveUp);
        inHand.delete(giveUp);
      }
      function giveUp(): void {
        release();
        reject(unavailable(new Error(`${target.method.path} was given up, or passed its deadline`)));
        abandoned.abort(platformError('caller-gone'));
      }
      const deadline = setTimeout(giveUp, deadlineMs);
      signal?.addEventListener('abort', giveUp);
      inHand.add(giveUp);
      deliverWithRetries(target, request, abandoned.signal)
        .then(resolve, (error: unknown) =>
          reject(
            error instanceof GalleryError
              ? new GalleryError(error.kind, codedPartOf(error))
              : unavailable(error),
          ),
        )
        .finally(release);
    });
  }

  return {
    add(endpoints) {
      for (const { contract, handlers } of endpoints) served.set(contract.name, handlers);
    },
    client: (contract) =>
      clientOf(
        contract,
        (name, method) => (request, options) => call({ contract, name, method }, request, options),
      ),
    close() {
      served.clear();
      for (const giveUp of inHand) giveUp();
    },
  };
}
