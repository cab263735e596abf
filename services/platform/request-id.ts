import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';

const storage = new AsyncLocalStorage<string>();

/** Runs work under an id that its log lines, calls and jobs carry. An id of an odd form is replaced. */
export function withRequestId<T>(id: unknown, work: () => T): T {
  return storage.run(typeof id === 'string' && /^[\w-]{8,64}$/.test(id) ? id : randomUUID(), work);
}

export function currentRequestId(): string | undefined {
  return storage.getStore();
}
