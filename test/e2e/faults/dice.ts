import { seeded } from '../../../services/cli/demo/random.js';

/** Seeded choices. Each actor has dice of its own, so that one's pace changes nothing that another chooses. */
export function createDice(seed) {
  const between = seeded(seed);
  const below = (count) => Math.floor(between(0, count));
  return {
    between,
    chance: (share) => between() < share,
    pick: (items) => items[below(items.length)],
    shuffle: (items) =>
      items
        .map((item) => [between(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
    split: () => createDice(below(2 ** 30)),
  };
}
