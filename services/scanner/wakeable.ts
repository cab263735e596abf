import { setTimeout as pause } from 'node:timers/promises';
import type { Log } from '../platform/log.js';

export interface Wakeable {
  /** Runs the task at once, or as soon as its present run has ended. */
  wake(): void;
  stop(): Promise<void>;
}

/** Runs a task after each pause or when woken, never twice at once. */
export function wakeable(
  { name, everyMs, log }: { name: string; everyMs: number; log: Log },
  task: (signal: AbortSignal) => Promise<void>,
): Wakeable {
  const stopping = new AbortController();
  let woken = new AbortController();

  async function loop(): Promise<void> {
    for (let failing = false; ;) {
      await pause(everyMs, undefined, { signal: woken.signal, ref: false }).catch(() => undefined);
      if (stopping.signal.aborted) return;
      woken = new AbortController();
      try {
        await task(stopping.signal);
        failing = false;
      } catch (err) {
        // One line for an outage, and not one for each try.
        if (!failing && !stopping.signal.aborted)
          log.warn({ err }, `${name} failed, and will be tried again`);
        failing = true;
      }
    }
  }

  const running = loop();
  return {
    wake: () => woken.abort(),
    async stop() {
      stopping.abort();
      woken.abort();
      await running;
    },
  };
}
