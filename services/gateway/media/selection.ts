// A selection of photos as the `photos` of an archive's address. The browser writes it, so this imports nothing.

/** Web servers refuse a request's line, or all its headers together, past about 8,000 characters. */
export const MAX_SELECTION_LENGTH = 4000;
const MAX_SELECTED = 100_000;

const RUN = /^([\da-z]{1,7})(?:-([\da-z]{1,7}))?$/;

/**
 * Each run of ids in a row is its distance from the id before, and how many more follow, in base 36.
 * So `[100, 101, 102, 107]` is `2s-2.5`, and 1,900 scattered photos of an album fit in an address.
 */
export function packSelection(ids: readonly number[]): string {
  const runs: { gap: number; more: number }[] = [];
  let previous = 0;
  for (const id of [...new Set(ids)].sort((a, b) => a - b)) {
    const run = runs[runs.length - 1];
    if (run && id === previous + 1) run.more += 1;
    else runs.push({ gap: id - previous, more: 0 });
    previous = id;
  }
  return runs.map(({ gap, more }) => gap.toString(36) + (more > 0 ? `-${more.toString(36)}` : '')).join('.');
}

/** Undefined for a text that is no selection, or one of more than `MAX_SELECTED` photos. */
export function unpackSelection(packed: string): number[] | undefined {
  const ids: number[] = [];
  let previous = 0;
  for (const run of packed ? packed.split('.') : []) {
    const [, gap, more = '0'] = RUN.exec(run) ?? [];
    const count = parseInt(more, 36) + 1;
    if (!gap || ids.length + count > MAX_SELECTED) return undefined;
    const first = previous + parseInt(gap, 36);
    for (let n = 0; n < count; n += 1) ids.push(first + n);
    previous = first + count - 1;
  }
  return ids;
}
