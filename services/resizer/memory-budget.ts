export interface MemoryNeed {
  /** No more than the whole budget. */
  bytes: number;
  /** It may take an hour, as a video's conversion does. */
  long?: boolean;
  /** No other short work may run beside it. */
  alone?: boolean;
}

/** Lets work start only while the memory of all that runs stays within one sum. */
export interface MemoryBudget {
  readonly total: number;
  use<T>(need: MemoryNeed, work: () => Promise<T>): Promise<T>;
}

const sumOf = (needs: MemoryNeed[]): number => needs.reduce((sum, { bytes }) => sum + bytes, 0);

/** `onStart` is told what is left of the budget, just before a piece of work starts. */
export function createMemoryBudget(total: number, onStart: (freeBytes: number) => void): MemoryBudget {
  const running = new Set<MemoryNeed>();
  const waiting = new Map<MemoryNeed, () => void>();

  function startWhatFits(): void {
    for (const [need, start] of waiting) {
      const all = [...running];
      const long = all.filter((each) => each.long);
      // Turns are kept, or small photos would pass a large one for ever. But none waits for a conversion to end
      // because another has to.
      if (sumOf(long) + need.bytes > total) continue;
      const crowded = all.some(({ alone }) => alone) || (need.alone && all.length > long.length);
      if (crowded || sumOf(all) + need.bytes > total) return;
      waiting.delete(need);
      running.add(need);
      start();
    }
  }

  return {
    total,
    async use(wanted, work) {
      if (wanted.bytes > total) throw new RangeError('More memory was asked for than the budget holds');
      const need = { ...wanted };
      await new Promise<void>((start) => {
        waiting.set(need, start);
        startWhatFits();
      });
      try {
        onStart(total - sumOf([...running]));
        return await work();
      } finally {
        running.delete(need);
        startWhatFits();
      }
    },
  };
}
