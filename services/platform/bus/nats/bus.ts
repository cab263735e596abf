import type { Log } from '../../log.js';
import { currentRequestId } from '../../request-id.js';
import type { Bus } from '../bus.js';
import { createListeners } from '../listeners.js';
import { openLink, REQUEST_TIMEOUT_MS } from './link.js';
import { createQueues, type QueueOptions } from './queues.js';
import type { NatsAddress } from './settings.js';
import { startWorking } from './work.js';

type NatsOptions = Omit<QueueOptions, 'ackWaitMs'> & { address: NatsAddress; ackWaitMs?: number };

/** Events travel as plain NATS messages, and jobs are kept by JetStream. */
export function createNatsBus({ address, prefix, replicas, ackWaitMs = 20_000 }: NatsOptions, log: Log): Bus {
  const events = `${prefix}.events.`;
  const listeners = createListeners(log);
  const link = openLink(address, log, (connection) =>
    connection.subscribe(`${events}*`, {
      callback(err, message) {
        if (err) log.warn({ err }, 'events cannot be received');
        else listeners.deliver(message.subject.slice(events.length), message.data);
      },
    }),
  );
  const queues = createQueues(link, { prefix, replicas, ackWaitMs });

  return {
    publish(topic, event) {
      try {
        link.current()?.publish(events + topic.name, topic.encode(event));
      } catch (err) {
        log.warn({ err, topic: topic.name }, 'an event was not sent');
      }
    },
    subscribe: listeners.subscribe,
    enqueue: (queue, job) =>
      queues.add(queue.name, { bytes: queue.encode(job), requestId: currentRequestId(), attempt: 1 }),
    work: (queue, worker) => startWorking(queue, worker, { queues, ackWaitMs, log }),
    depth: (queue) => queues.depth(queue.name),
    // Making a manager asks for the account's JetStream figures, which fails where JetStream is off.
    check: () =>
      link.use(
        async (connection) => void (await connection.jetstreamManager({ timeout: REQUEST_TIMEOUT_MS })),
      ),
    close: () => link.close(),
  };
}
