import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const storage = new AsyncLocalStorage<string>();
let running = 0;

const ID = Symbol('request id');

function usableId(id: unknown): string {
  return typeof id === 'string' && /^[\w-]{8,64}$/.test(id) ? id : randomUUID();
}

/** The id that a proxy gave this request, or else a new one that stays with it. */
export function requestIdOf(request: IncomingMessage & { [ID]?: string }): string {
  return (request[ID] ??= usableId(request.headers['x-request-id']));
}

/** Runs work under an id that its log lines, calls and jobs carry. An id of an odd form is replaced. */
export async function withRequestId<T>(id: unknown, work: () => T | Promise<T>): Promise<T> {
  running += 1;
  try {
    return await storage.run(usableId(id), work);
  } finally {
    running -= 1;
    // While it is on, Node.js 20 runs a hook for every callback in the process: a fifth of a warm thumbnail's work.
    if (running === 0) storage.disable();
  }
}

export function currentRequestId(): string | undefined {
  return storage.getStore();
}
