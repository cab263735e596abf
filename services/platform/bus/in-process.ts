import { EventEmitter } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '../errors.js';
import type { Log } from '../log.js';
import { currentRequestId, withRequestId } from '../request-id.js';
import { type Bus, MAX_ATTEMPTS, type Worker } from './bus.js';
import type { Queue } from './subjects.js';

const RETRY_PAUSE_MS = 500;

interface Job {
  bytes: Uint8Array;
  requestId: string | undefined;
  attempt: number;
}

interface Line {
  waiting: Job[];
  running: number;
}

/** The bus of a standalone gallery. Its jobs last as long as the process. */
export function createInProcessBus(log: Log): Bus {
  const events = new EventEmitter().setMaxListeners(0);
  const lines = new Map<string, Line>();

  function lineOf(name: string): Line {
    const line = lines.get(name) ?? { waiting: [], running: 0 };
    lines.set(name, line);
    return line;
  }

  function add(name: string, job: Job): void {
    lineOf(name).waiting.push(job);
    events.emit(`job ${name}`);
  }

  async function attempt<T>(
    queue: Queue<T>,
    worker: Worker<T>,
    job: Job,
    signal: AbortSignal,
  ): Promise<void> {
    const message = queue.decode(job.bytes);
    try {
      await worker.run(message, { attempt: job.attempt, signal });
    } catch (err) {
      if (signal.aborted) return add(queue.name, job);
      log.warn({ err, queue: queue.name, attempt: job.attempt }, 'job failed');
      if (job.attempt >= MAX_ATTEMPTS) return worker.giveUp(message, messageOf(err));
      await pause(RETRY_PAUSE_MS * job.attempt, undefined, { signal }).catch(() => undefined);
      add(queue.name, { ...job, attempt: job.attempt + 1 });
    }
  }

  return {
    publish(topic, event) {
      events.emit(`event ${topic.name}`, topic.encode(event));
    },
    subscribe(topic, listener) {
      const receive = (bytes: Uint8Array): void => {
        try {
          listener(topic.decode(bytes));
        } catch (err) {
          log.error({ err, topic: topic.name }, 'event listener failed');
        }
      };
      events.on(`event ${topic.name}`, receive);
      return () => events.off(`event ${topic.name}`, receive);
    },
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
            .then(() => withRequestId(job.requestId, () => attempt(queue, worker, job, stopping.signal)))
            .catch((err: unknown) => log.error({ err, queue: queue.name }, 'giving a job up failed'))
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
