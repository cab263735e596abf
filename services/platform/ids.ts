/** Ids are a uint32 in the protos and in manifests. */
export const MAX_ID = 2 ** 32 - 1;

/** 0 for none. There may be too many to spread into `Math.max`. */
export function highestId(ids: readonly number[]): number {
  return ids.reduce((most, id) => Math.max(most, id), 0);
}
