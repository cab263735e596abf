import type { Queue, Topic } from './subjects.js';

/** A job is tried this often, a worker's death included, and then given up. */
export const MAX_ATTEMPTS = 3;

interface JobContext {
  /** From 1. */
  attempt: number;
  /** Aborts when the worker stops. A job that then throws goes back to the queue. */
  signal: AbortSignal;
}

export interface Worker<T> {
  concurrency: number;
  /** Must be safe to repeat. A throw means another try, after a pause. */
  run(job: T, context: JobContext): Promise<void>;
  /** Called in place of a further try, with the last cause. */
  giveUp(job: T, reason: string): Promise<void>;
}

/** Events and jobs. Neither is a source of truth: the gallery stays right when both are lost. */
export interface Bus {
  /** Reaches every subscriber that is listening, at most once. Never throws. */
  publish<T>(topic: Topic<T>, event: T): void;
  /** Returns what ends the subscription. */
  subscribe<T>(topic: Topic<T>, listener: (event: T) => void): () => void;
  /** One worker gets each job. Rejects as `unavailable` when the job could not be stored. */
  enqueue<T>(queue: Queue<T>, job: T): Promise<void>;
  /** Returns what stops the worker, which resolves when its jobs have ended. */
  work<T>(queue: Queue<T>, worker: Worker<T>): () => Promise<void>;
  /** The jobs that wait or run. */
  depth<T>(queue: Queue<T>): Promise<number>;
  /** Rejects, with the cause, while the bus cannot be reached. */
  check(): Promise<void>;
  close(): Promise<void>;
}
