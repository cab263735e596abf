import { Counter } from 'prom-client';
import { messageOf } from '../errors.js';
import type { Log } from '../log.js';
import { withRequestId } from '../request-id.js';
import { MAX_ATTEMPTS, type Worker } from './bus.js';
import type { Queue } from './subjects.js';

/** The pause before another try is this times the number of tries so far. */
export const RETRY_PAUSE_MS = 500;

export interface JobDelivery {
  bytes: Uint8Array;
  requestId: string | undefined;
  /** From 1. It passes MAX_ATTEMPTS only when the last worker died with the job in hand. */
  attempt: number;
}

/** `failed` is tried again after a pause, and `handed-back` at once and at no cost. The others leave the queue. */
export type Outcome = 'done' | 'failed' | 'handed-back' | 'given-up';

const jobs = new Counter({
  name: 'vitrine_jobs_total',
  help: 'Tries of jobs, by queue and outcome.',
  labelNames: ['queue', 'outcome'],
});

/** One try of a job, by the same rules on every bus. Never rejects. */
export function attemptJob<T>(
  queue: Queue<T>,
  worker: Worker<T>,
  { bytes, requestId, attempt }: JobDelivery,
  { signal, log }: { signal: AbortSignal; log: Log },
): Promise<Outcome> {
  async function decide(): Promise<Outcome> {
    const job = queue.decode(bytes);
    let reason = `Its worker ended without an answer, the last of ${MAX_ATTEMPTS} times that it was tried.`;
    if (attempt <= MAX_ATTEMPTS) {
      try {
        await worker.run(job, { attempt, signal });
        log.debug({ queue: queue.name, attempt }, 'job done');
        return 'done';
      } catch (err) {
        if (signal.aborted) return 'handed-back';
        log.warn({ err, queue: queue.name, attempt }, 'job failed');
        if (attempt < MAX_ATTEMPTS) return 'failed';
        reason = messageOf(err);
      }
    }
    log.error({ queue: queue.name, reason }, 'job given up');
    await worker.giveUp(job, reason);
    return 'given-up';
  }

  return withRequestId(requestId, async () => {
    const outcome = await decide().catch((err: unknown): Outcome => {
      log.error({ err, queue: queue.name }, 'job dropped');
      return 'given-up';
    });
    jobs.inc({ queue: queue.name, outcome });
    return outcome;
  });
}
