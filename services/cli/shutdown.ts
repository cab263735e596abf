import { once } from 'node:events';
import { messageOf } from '../platform/errors.js';

/** Resolves at the first Ctrl-C or SIGTERM. A later one, a second on, ends the process at once. */
export function stopRequested(): Promise<unknown> {
  const requested = new AbortController();
  let firstAt = Infinity;
  const onSignal = (): void => {
    // npm passes on a Ctrl-C that the terminal has already sent here.
    if (performance.now() - firstAt > 1000) process.exit(130);
    firstAt = Math.min(firstAt, performance.now());
    requested.abort();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return once(requested.signal, 'abort');
}

/** What has been started, to be stopped in the reverse order. */
export class Started {
  readonly #stops: (() => unknown)[] = [];

  add(stop: () => unknown): void {
    this.#stops.unshift(stop);
  }

  async stop(): Promise<void> {
    for (const stop of this.#stops.splice(0)) {
      try {
        await stop();
      } catch (error) {
        console.error(`A part did not stop cleanly: ${messageOf(error)}`);
      }
    }
  }
}
