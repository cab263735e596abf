import PQueue, { type QueueAddOptions } from 'p-queue';
import { platformError } from '../platform/error-codes.js';
import { GalleryError } from '../platform/errors.js';
import { resizerError } from './error-codes.js';
import { rendersRefused, rendersWaiting, renderSeconds } from './metrics.js';

/**
 * Makes the renditions that have these keys, where they are not there yet. It calls `passTurn` when only storing
 * them is left, so that no decoder waits for a disk or a bucket.
 */
export type RenderWork = (
  keys: string[],
  timed: <T>(render: () => Promise<T>) => Promise<T>,
  passTurn: () => void,
) => Promise<void>;

export interface AheadOptions {
  /** `soon`: a visitor is about to ask for it. `preview`: it is on an album's card. The default is `later`. */
  priority?: 'soon' | 'preview' | 'later';
}

const PRIORITY = { demand: 3, soon: 2, preview: 1, later: 0 };

/** A bounded queue of renders. Visitors' requests go first, and requests for the same key share one render. */
export interface PriorityQueue {
  /** For a visitor. `signal` aborts when they give up, and work that nobody waits for is not begun. */
  demand(key: string, work: RenderWork, signal?: AbortSignal): Promise<void>;
  /** For rendering ahead of time. It is never refused, so callers must limit how much they add. */
  ahead(keys: string[], work: RenderWork, options?: AheadOptions): Promise<void>;
  idle(): Promise<void>;
}

interface Task {
  done: Promise<void>;
  /** How many callers still wait for it. */
  waiters: number;
  /** Takes it out of the queue, if it has not begun. */
  drop(): void;
}

export function createPriorityQueue(name: string, concurrency: number, maxWaiting: number): PriorityQueue {
  const queue = new PQueue({ concurrency });
  const tasks = new Map<string, Task>();
  let demandsWaiting = 0;
  for (const event of ['add', 'next', 'active'] as const) {
    queue.on(event, () => rendersWaiting.set({ lane: name }, queue.size));
  }

  function timerFor(trigger: string): Parameters<RenderWork>[1] {
    return async (render) => {
      const observe = renderSeconds.startTimer({ lane: name, trigger });
      try {
        const result = await render();
        observe({ outcome: 'done' });
        return result;
      } catch (error) {
        observe({ outcome: error instanceof GalleryError ? error.kind : 'error' });
        throw error;
      }
    };
  }

  /** Settles as `run` does, which keeps its place in the queue only until it passes its turn. */
  function inTurn(run: (passTurn: () => void) => Promise<void>, options: QueueAddOptions): Promise<void> {
    let running: Promise<void> | undefined;
    const turn = (): Promise<void> =>
      new Promise((passTurn) => void (running = run(passTurn)).then(passTurn, () => passTurn()));
    return queue.add(turn, options).then(() => running);
  }

  function enqueue(key: string, work: RenderWork): Task {
    if (demandsWaiting >= maxWaiting) {
      rendersRefused.inc({ lane: name });
      throw resizerError('too-many-renditions-waiting');
    }
    const dropping = new AbortController();
    let waiting = true;
    demandsWaiting += 1;
    const leaveQueue = (): void => {
      waiting = false;
      demandsWaiting -= 1;
    };
    const run = async (passTurn: () => void): Promise<void> => {
      leaveQueue();
      await work([key], timerFor('demand'), passTurn).finally(() => tasks.delete(key));
    };
    const task: Task = {
      done: inTurn(run, { priority: PRIORITY.demand, signal: dropping.signal }),
      waiters: 0,
      drop() {
        if (!waiting) return;
        leaveQueue();
        tasks.delete(key);
        dropping.abort(platformError('caller-gone'));
      },
    };
    tasks.set(key, task);
    return task;
  }

  return {
    async demand(key, work, signal) {
      signal?.throwIfAborted();
      const task = tasks.get(key) ?? enqueue(key, work);
      const leave = (): void => {
        task.waiters -= 1;
        if (task.waiters === 0) task.drop();
      };
      task.waiters += 1;
      signal?.addEventListener('abort', leave);
      await task.done.finally(() => signal?.removeEventListener('abort', leave));
    },
    // The keys are claimed only when the work begins, so a visitor never waits behind the queued jobs.
    async ahead(keys, work, { priority = 'later' } = {}) {
      let inOtherHands: Promise<void>[] = [];
      await inTurn(
        async (passTurn) => {
          inOtherHands = keys.flatMap((key) => tasks.get(key)?.done ?? []);
          const free = keys.filter((key) => !tasks.has(key));
          if (free.length === 0) return;
          const task: Task = {
            done: work(free, timerFor('ahead'), passTurn),
            waiters: 0,
            drop: () => undefined,
          };
          for (const key of free) tasks.set(key, task);
          await task.done.finally(() => free.forEach((key) => tasks.delete(key)));
        },
        { priority: PRIORITY[priority] },
      );
      // The caller marks its album as rendered, which must not come before these have ended.
      await Promise.allSettled(inOtherHands);
    },
    async idle() {
      await queue.onIdle();
      await Promise.allSettled(Array.from(tasks.values(), ({ done }) => done));
    },
  };
}
