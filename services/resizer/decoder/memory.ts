import { getHeapStatistics } from 'node:v8';

const MAX_GARBAGE_BYTES = 16e6;

let heldAfterCollecting = 0;

/** Files and pixels lie outside the heap, where Node.js would let 64 MB and more of them pile up. */
export function collectGarbage(): void {
  const held = getHeapStatistics().external_memory;
  // What was collected is counted off a little later.
  heldAfterCollecting = Math.min(heldAfterCollecting, held);
  if (held - heldAfterCollecting < MAX_GARBAGE_BYTES) return;
  globalThis.gc?.();
  heldAfterCollecting = held;
}

/** The decode needs more than it was granted. The resizer then asks again with more, if it has that much. */
export class NeedsMemory extends Error {
  readonly bytes: number;
  /** It was seen to take more, and was not just estimated to. Its work goes on until the process ends. */
  readonly overran: boolean;

  constructor(bytes: number, overran: boolean) {
    super(`It needs ${bytes} bytes of memory`);
    this.bytes = bytes;
    this.overran = overran;
  }
}

/** Adds to what a decode is estimated to need, before that memory is taken. Throws NeedsMemory past the grant. */
export type ClaimMemory = (bytes: number) => void;

/**
 * Holds work to its grant. Estimates can be wrong, so it also rejects once this process has grown by more.
 * sharp works on another thread, which goes on until the pool ends the process.
 */
export function withinMemory<T>(
  granted: number,
  checkMs: number,
  work: (claim: ClaimMemory) => Promise<T>,
): Promise<T> {
  const before = process.memoryUsage.rss();
  let claimed = 0;
  const claim: ClaimMemory = (bytes) => {
    claimed += bytes;
    if (claimed > granted) throw new NeedsMemory(claimed, false);
  };
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      const grown = process.memoryUsage.rss() - before;
      if (grown > granted) reject(new NeedsMemory(grown, true));
    }, checkMs);
    work(claim)
      .finally(() => clearInterval(timer))
      .then(resolve, reject);
  });
}
