import { setTimeout as pause } from 'node:timers/promises';
import type { Consumer, JsMsg } from 'nats';
import type { Log } from '../../log.js';
import { attemptJob, RETRY_PAUSE_MS } from '../attempt.js';
import type { Worker } from '../bus.js';
import type { Queue } from '../subjects.js';
import { deliveryOf, type Queues } from './queues.js';

const PULL_MS = 1000;
const RECOVERY_PAUSE_MS = 500;

/** Takes one job for each free slot, so that a slow job never holds others that an idle replica could do. */
export function startWorking<T>(
  queue: Queue<T>,
  worker: Worker<T>,
  { queues, ackWaitMs, log }: { queues: Queues; ackWaitMs: number; log: Log },
): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const inHand = new Set<Promise<void>>();

  async function handle(message: JsMsg): Promise<void> {
    const delivery = deliveryOf(message);
    const heartbeat = setInterval(() => {
      try {
        message.working();
      } catch {
        // The connection is closed, and the job will be delivered again.
      }
    }, ackWaitMs / 4);
    try {
      const outcome = signal.aborted
        ? 'handed-back'
        : await attemptJob(queue, worker, delivery, { signal, log });
      if (outcome === 'failed') return message.nak(RETRY_PAUSE_MS * delivery.attempt);
      // A `nak` would count as a try, and a few rolling updates would then give up a long scan.
      if (outcome === 'handed-back') await queues.add(queue.name, delivery);
      message.ack();
    } catch (err) {
      log.warn({ err, queue: queue.name }, "a job's outcome was not stored, so it will be delivered again");
    } finally {
      clearInterval(heartbeat);
    }
  }

  /** False if nothing came. */
  async function pull(consumer: Consumer): Promise<boolean> {
    const messages = await consumer.fetch({ max_messages: 1, expires: PULL_MS });
    // A server that restarts forgets the request, and never says that it has expired.
    const giveUp = setTimeout(() => messages.stop(), 3 * PULL_MS);
    let came = false;
    try {
      for await (const message of messages) {
        came = true;
        const done: Promise<void> = handle(message).finally(() => inHand.delete(done));
        inHand.add(done);
      }
    } finally {
      clearTimeout(giveUp);
    }
    return came;
  }

  async function keepPulling(): Promise<void> {
    let consumer: Consumer | undefined;
    while (!signal.aborted) {
      try {
        if (inHand.size >= worker.concurrency) await Promise.race(inHand);
        else if (!consumer) consumer = await queues.consumer(queue.name);
        // Silence may mean that the store was wiped, so the consumer is then looked up again.
        else if (!(await pull(consumer))) consumer = undefined;
      } catch (err) {
        consumer = undefined;
        log.debug({ err, queue: queue.name }, 'no job could be taken');
        await pause(RECOVERY_PAUSE_MS, undefined, { signal }).catch(() => undefined);
      }
    }
  }

  const pulling = keepPulling();
  return async () => {
    stopping.abort();
    // The open request runs out, so that a job already on its way here is handed back rather than lost for a while.
    await pulling;
    await Promise.all(inHand);
  };
}
