/** A number from `low` up to `high`. */
export type Random = (low?: number, high?: number) => number;

/** The same seed always gives the same numbers, and so the same picture. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    return low + ((high - low) * ((state ^ (state >>> 15)) >>> 0)) / 2 ** 32;
  };
}
