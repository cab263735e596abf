import type { Log } from './log.js';

/** Runs a task now and then again after each pause, never twice at once. Returns what stops it. */
export function repeat(
  { name, everyMs, log }: { name: string; everyMs: number; log: Log },
  task: (signal: AbortSignal) => Promise<void>,
): () => Promise<void> {
  const stopping = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const run = async (): Promise<void> => {
    try {
      await task(stopping.signal);
    } catch (err) {
      if (!stopping.signal.aborted) log.warn({ err }, `${name} failed, and will be tried again`);
    }
    if (!stopping.signal.aborted) timer = setTimeout(() => void (running = run()), everyMs).unref();
  };
  let running = run();
  return async () => {
    stopping.abort();
    clearTimeout(timer);
    await running;
  };
}
