import { randomUUID } from 'node:crypto';
import {
  AckPolicy,
  type Consumer,
  headers,
  type JetStreamManager,
  type JsMsg,
  nanos,
  type NatsConnection,
  type NatsError,
  RetentionPolicy,
} from 'nats';
import type { JobDelivery } from '../attempt.js';
import { type Link, REQUEST_TIMEOUT_MS } from './link.js';

const CONSUMER = 'workers';
const REQUEST_ID = 'Vitrine-Request-Id';
/** The attempt that a message's first delivery is. A job that is handed back is stored anew with it. */
const FIRST_ATTEMPT = 'Vitrine-Attempt';

export interface QueueOptions {
  prefix: string;
  replicas: number;
  /** How long a worker may be silent before its job goes to another. */
  ackWaitMs: number;
}

/** Each queue is a work-queue stream with one consumer. Both are made when missing, so a wiped store heals. */
export interface Queues {
  add(name: string, delivery: JobDelivery): Promise<void>;
  consumer(name: string): Promise<Consumer>;
  depth(name: string): Promise<number>;
}

export function deliveryOf(message: JsMsg): JobDelivery {
  return {
    bytes: message.data,
    requestId: message.headers?.get(REQUEST_ID),
    attempt: (Number(message.headers?.get(FIRST_ATTEMPT)) || 1) + message.info.deliveryCount - 1,
  };
}

/** The API's "not found", or nobody who listens on the stream's subject. */
function isMissing(error: unknown): boolean {
  const { code, api_error: answer } = error as NatsError;
  return answer?.code === 404 || code === '503';
}

export function createQueues(link: Link, { prefix, replicas, ackWaitMs }: QueueOptions): Queues {
  const streamOf = (name: string): string => `${prefix}-${name}`;
  const subjectOf = (name: string): string => `${prefix}.jobs.${name}`;
  const options = { timeout: REQUEST_TIMEOUT_MS, checkAPI: false };
  const managerOf = (connection: NatsConnection): Promise<JetStreamManager> =>
    connection.jetstreamManager(options);

  /** Replicas may race here: making what exists with the same settings is no error. */
  async function make(connection: NatsConnection, name: string): Promise<void> {
    const { streams, consumers } = await managerOf(connection);
    await streams.info(streamOf(name)).catch(() =>
      streams.add({
        name: streamOf(name),
        subjects: [subjectOf(name)],
        retention: RetentionPolicy.Workqueue,
        num_replicas: replicas,
        duplicate_window: nanos(30_000),
      }),
    );
    // Deliveries are not limited here: the worker that gets one too many gives the job up, with a reason.
    await consumers.add(streamOf(name), {
      durable_name: CONSUMER,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(ackWaitMs),
    });
  }

  function onQueue<T>(name: string, work: (connection: NatsConnection) => Promise<T>): Promise<T> {
    return link.use((connection) =>
      work(connection).catch(async (error: unknown) => {
        if (!isMissing(error)) throw error;
        await make(connection, name);
        return work(connection);
      }),
    );
  }

  return {
    async add(name, { bytes, requestId, attempt }) {
      const fields = headers();
      fields.set(FIRST_ATTEMPT, String(attempt));
      if (requestId) fields.set(REQUEST_ID, requestId);
      const message = { headers: fields, msgID: randomUUID(), timeout: REQUEST_TIMEOUT_MS };
      await onQueue(name, (connection) =>
        connection.jetstream(options).publish(subjectOf(name), bytes, message),
      );
    },
    consumer: (name) =>
      onQueue(name, (connection) => connection.jetstream(options).consumers.get(streamOf(name), CONSUMER)),
    depth: (name) =>
      onQueue(name, async (connection) => {
        const { streams } = await managerOf(connection);
        return (await streams.info(streamOf(name))).state.messages;
      }),
  };
}
