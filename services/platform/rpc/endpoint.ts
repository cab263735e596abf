// What a service answers, whichever way its calls arrive.
import { Histogram } from 'prom-client';
import { GalleryError, isKind } from '../errors.js';
import { fullDisk } from '../full-disk.js';
import type { Log } from '../log.js';
import type { Calls, Contract, Messages } from './contracts.js';
import { statusNameOf } from './status-names.js';

export interface CallContext {
  /** Aborts when the caller gives up or its deadline passes. */
  signal: AbortSignal;
}

export type Handler<Request, Response> = (
  request: Request,
  context: CallContext,
) => Promise<Response> | Response;

export type Handlers<D> = {
  [K in keyof Calls<D>]: Handler<Messages<Calls<D>[K]>['request'], Messages<Calls<D>[K]>['responseInit']>;
};

export interface Endpoint {
  contract: Contract<unknown>;
  handlers: Record<string, Handler<unknown, unknown>>;
}

export function endpoint<D>(contract: Contract<D>, handlers: NoInfer<Handlers<D>>): Endpoint {
  return { contract, handlers };
}

const callSeconds = new Histogram({
  name: 'vitrine_rpc_seconds',
  help: 'gRPC calls answered, by method and status.',
  labelNames: ['method', 'code'],
  buckets: [0.005, 0.025, 0.1, 0.5, 2, 10],
});

/** Runs a handler, and measures and logs how that went. `method` is as `catalog.GetPhotos`. */
export async function handle(
  { method, handler, log }: { method: string; handler: Handler<unknown, unknown>; log: Log },
  request: unknown,
  signal: AbortSignal,
): Promise<unknown> {
  const observe = callSeconds.startTimer({ method });
  try {
    const response = await handler(request, { signal });
    observe({ code: 'OK' });
    log.debug({ method }, 'call answered');
    return response;
  } catch (thrown) {
    const err = fullDisk(thrown) ?? thrown;
    observe({ code: statusNameOf(err) });
    if (!(err instanceof GalleryError)) log.error({ err, method }, 'call failed');
    else if (isKind(err, 'unavailable') && !signal.aborted) log.warn({ err, method }, 'call failed');
    throw err;
  }
}
