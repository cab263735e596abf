// How one service calls another. client.ts does that over gRPC, and in-process.ts within a standalone gallery.
import type { Calls, Contract, Messages } from './contracts.js';
import { type Method, methodsOf } from './protos.js';

export const DEFAULT_DEADLINE_MS = 10_000;
/** For a call that is safe to repeat, and fails as `unavailable`. */
export const RETRIES = { attempts: 3, firstPauseMs: 50, growth: 3 };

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

type Call = (request: object, options?: CallOptions) => Promise<unknown>;

export function clientOf<D>(
  contract: Contract<D>,
  callOf: (name: string, method: Method) => Call,
): Client<D> {
  const calls = Object.entries(methodsOf(contract)).map(([name, method]) => [name, callOf(name, method)]);
  return Object.fromEntries(calls) as Client<D>;
}
