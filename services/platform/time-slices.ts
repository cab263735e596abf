import { setImmediate as yieldToEventLoop } from 'node:timers/promises';

/** In a standalone gallery, pages wait for as long as other work holds the event loop. */
export const SLICE_MS = 8;

/** For long work: whenever `isOver()`, it should `await next()`, which gives the event loop back. */
export class TimeSlices {
  #endsAt = performance.now() + SLICE_MS;

  isOver(): boolean {
    return performance.now() > this.#endsAt;
  }

  async next(signal?: AbortSignal): Promise<void> {
    await yieldToEventLoop(undefined, { signal });
    this.#endsAt = performance.now() + SLICE_MS;
  }
}
