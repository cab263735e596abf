import { EventEmitter } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import type { Log } from '../log.js';
import { currentRequestId } from '../request-id.js';
import { attemptJob, type JobDelivery, RETRY_PAUSE_MS } from './attempt.js';
import type { Bus, Worker } from './bus.js';
import { createListeners } from './listeners.js';
import type { Queue } from './subjects.js';

interface Line {
  waiting: JobDelivery[];
  running: number;
}

/** The bus of a standalone gallery. Its jobs last as long as the process. */
export function createInProcessBus(log: Log): Bus {
  const events = new EventEmitter().setMaxListeners(0);
  const listeners = createListeners(log);
  const lines = new Map<string, Line>();

  function lineOf(name: string): Line {
    const line = lines.get(name) ?? { waiting: [], running: 0 };
    lines.set(name, line);
    return line;
  }

  function add(name: string, job: JobDelivery): void {
    lineOf(name).waiting.push(job);
    events.emit(`job ${name}`);
  }

  async function attempt<T>(
    queue: Queue<T>,
    worker: Worker<T>,
    job: JobDelivery,
    signal: AbortSignal,
  ): Promise<void> {
    const outcome = await attemptJob(queue, worker, job, { signal, log });
    if (outcome === 'handed-back') add(queue.name, job);
    if (outcome !== 'failed') return;
    await pause(RETRY_PAUSE_MS * job.attempt, undefined, { signal }).catch(() => undefined);
    add(queue.name, { ...job, attempt: job.attempt + 1 });
  }

  return {
    publish: (topic, event) => listeners.deliver(topic.name, topic.encode(event)),
    subscribe: listeners.subscribe,
    enqueue(queue, job) {
      add(queue.name, { bytes: queue.encode(job), requestId: currentRequestId(), attempt: 1 });
      return Promise.resolve();
    },
    work(queue, worker) {
      const line = lineOf(queue.name);
      const stopping = new AbortController();
      const inHand = new Set<Promise<void>>();
      const take = (): void => {
        while (!stopping.signal.aborted && inHand.size < worker.concurrency) {
          const job = line.waiting.shift();
          if (!job) return;
          line.running += 1;
          const done: Promise<void> = Promise.resolve()
            .then(() => attempt(queue, worker, job, stopping.signal))
            .finally(() => {
              line.running -= 1;
              inHand.delete(done);
              take();
            });
          inHand.add(done);
        }
      };
      events.on(`job ${queue.name}`, take);
      take();
      return async () => {
        stopping.abort();
        events.off(`job ${queue.name}`, take);
        await Promise.all(inHand);
      };
    },
    depth(queue) {
      const { waiting, running } = lineOf(queue.name);
      return Promise.resolve(waiting.length + running);
    },
    check: () => Promise.resolve(),
    close() {
      events.removeAllListeners();
      return Promise.resolve();
    },
  };
}
