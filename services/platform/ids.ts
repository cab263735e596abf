/** Ids are a uint32 in the protos and in manifests. */
export const MAX_ID = 2 ** 32 - 1;

/** 0 for none. There may be too many to spread into `Math.max`. */
export function highestId(ids: readonly number[]): number {
  return ids.reduce((most, id) => Math.max(most, id), 0);
}

/** The photos of an album have ids in a row, so `[1, 2, 3, 7]` is stored as `1-3,7`. */
export function packIds(ids: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const id of [...new Set(ids)].sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === id - 1) run[1] = id;
    else runs.push([id, id]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join();
}

export function unpackIds(packed: string, most = Infinity): number[] {
  const ids: number[] = [];
  for (const [, first, last = first] of packed.matchAll(/(\d+)(?:-(\d+))?/g)) {
    if (Number(last) >= 2 ** 32 || ids.length + Number(last) - Number(first) >= most)
      throw new RangeError('Too many ids');
    for (let id = Number(first), end = Number(last); id <= end; id += 1) ids.push(id);
  }
  return ids;
}
