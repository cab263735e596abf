import { setTimeout as pause } from 'node:timers/promises';
import type { Log } from './log.js';

/** A task that keeps failing is logged this often, and not for each try. */
const LOG_EVERY_MS = 60_000;

interface RepeatOptions {
  name: string;
  everyMs: number;
  log: Log;
}

type Task = (signal: AbortSignal) => Promise<void>;

export interface Repeating {
  /** Resolves once the present run has ended. */
  stop: () => Promise<void>;
  /** Runs the task at once, or as soon as its present run has ended. */
  wake: () => void;
}

/** Runs a task now, and then again after each pause or when woken, never twice at once. */
export function repeatOrWake({ name, everyMs, log }: RepeatOptions, task: Task): Repeating {
  const stopping = new AbortController();
  let woken = new AbortController();

  async function loop(): Promise<void> {
    for (let loggedAt = -Infinity; !stopping.signal.aborted;) {
      try {
        await task(stopping.signal);
        loggedAt = -Infinity;
      } catch (err) {
        if (!stopping.signal.aborted && performance.now() - loggedAt >= LOG_EVERY_MS) {
          log.warn({ err }, `${name} failed, and will be tried again`);
          loggedAt = performance.now();
        }
      }
      await pause(everyMs, undefined, { signal: woken.signal, ref: false }).catch(() => undefined);
      woken = new AbortController();
    }
  }

  const running = loop();
  const wake = (): void => woken.abort();
  async function stop(): Promise<void> {
    stopping.abort();
    wake();
    await running;
  }
  return { stop, wake };
}

/** The same for a task that nobody wakes. Returns what stops it. */
export function repeat(options: RepeatOptions, task: Task): () => Promise<void> {
  return repeatOrWake(options, task).stop;
}
