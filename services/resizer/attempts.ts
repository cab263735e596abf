import { attemptsKey } from '../media/renditions.js';
import type { Log } from '../platform/log.js';
import type { Storage } from '../platform/storage/storage.js';
import { resizerError } from './error-codes.js';
import type { RenderAttempt } from './failures.js';
import { DECODER_BYTES, USUAL_DECODE_BYTES } from './limits.js';
import type { MemoryBudget, MemoryNeed } from './memory-budget.js';

// A container that runs out of memory loses all its processes, and none is left to record a failure. So a note
// in the cache lists when each attempt began, and is removed when the render ends in any way, as at a shutdown.
// Notes cost a write each. They are kept for renders that need unusual memory, and for the first ones after a
// start, which is when a photo that ended the last run comes up again.

const NOTED_AFTER_START = 50;
/** A conversion runs for long and beside photos, so it is more often cut short through no fault of its own. */
const MAX_UNFINISHED = { picture: 3, video: 5 };
const MAX_NOTE_BYTES = 1000;

/** Runs one step of a render once its memory is free. Rejects as `unprocessable` for a file that never ends. */
export type Admit = <T>(need: MemoryNeed, work: () => Promise<T>) => Promise<T>;

export type WithAttempt = (attempt: RenderAttempt, render: (admit: Admit) => Promise<void>) => Promise<void>;

export function createAttempts(cache: Storage, budget: MemoryBudget, log: Log): WithAttempt {
  const startedAt = Date.now();
  let renders = 0;

  const unnoted = (err: unknown): void => log.warn({ err }, 'an attempt to render could not be noted');
  const write = (key: string, times: number[]): Promise<void> =>
    cache.write(key, Buffer.from(times.join('\n')), { contentType: 'text/plain' }).catch(unnoted);

  /** An attempt that began after this resizer did is its own or another replica's, and may still be running. */
  async function unfinished(key: string): Promise<number[]> {
    const note = await cache.readBytes(key, 0, MAX_NOTE_BYTES).catch(() => '');
    const times = String(note).split('\n').map(Number);
    return times.filter((time) => time > 0 && time < startedAt);
  }

  return async ({ contentVersion, of }, render) => {
    const key = attemptsKey(contentVersion, of);
    const soonAfterStart = (renders += 1) <= NOTED_AFTER_START;
    let earlier: number[] | undefined;
    const own: { noted?: Promise<void> } = {};

    const admit: Admit = async (need, work) => {
      if (soonAfterStart || need.bytes > DECODER_BYTES + USUAL_DECODE_BYTES)
        earlier ??= await unfinished(key);
      const times = earlier;
      if (!times) return budget.use(need, work);
      if (times.length >= MAX_UNFINISHED[of]) {
        // When the failure is forgotten, as with more memory, the file has one more try.
        await write(key, times.slice(1 - MAX_UNFINISHED[of]));
        throw resizerError('rendering-never-ended', { count: times.length });
      }
      // A photo that was cut short runs alone, so that a good one is not blamed again for its neighbour.
      return budget.use({ ...need, alone: times.length > 0 && !need.long }, async () => {
        await (own.noted ??= write(key, [...times, Date.now()]));
        return work();
      });
    };

    try {
      await render(admit);
    } finally {
      if (own.noted) await cache.remove([key]).catch(unnoted);
    }
  };
}
