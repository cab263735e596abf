import { indexBy } from '../../platform/index-by.js';
import { keyIn } from '../../platform/storage/keys.js';
import { normalised, stemOf } from '../naming/keys.js';
import type { Group, Known, Traits } from './model.js';

export interface Match {
  photo: Known;
  /** What the two have in common: their content and name, their content, or only their name. */
  by: 'both' | 'content' | 'name' | 'import';
}

interface Round {
  by: Match['by'];
  /** Only among the photos of the folder's own album. */
  inAlbum: boolean;
  keyOf(traits: Traits): string;
}

const pathOf = ({ folder, name }: Traits): string => keyIn(folder, name);

/** Content comes before names, so that two photos that swap names keep their own policies. */
const ROUNDS: Round[] = [
  { by: 'both', inAlbum: true, keyOf: (traits) => `${traits.contentVersion}/${traits.name}` },
  { by: 'import', inAlbum: false, keyOf: pathOf },
  { by: 'import', inAlbum: false, keyOf: (traits) => normalised(pathOf(traits)) },
  { by: 'content', inAlbum: true, keyOf: ({ contentVersion }) => contentVersion },
  { by: 'content', inAlbum: false, keyOf: ({ contentVersion }) => contentVersion },
  { by: 'both', inAlbum: true, keyOf: (traits) => `${traits.fingerprint}/${traits.name}` },
  { by: 'content', inAlbum: true, keyOf: ({ fingerprint }) => fingerprint },
  { by: 'content', inAlbum: false, keyOf: ({ fingerprint }) => fingerprint },
  { by: 'name', inAlbum: true, keyOf: ({ name }) => name },
  { by: 'name', inAlbum: true, keyOf: ({ name }) => stemOf(name) },
];

/** Says which photo each file is. A file with no match is new, and a photo with none is missing. */
export function matchPhotos(
  groups: readonly Group[],
  known: readonly Known[],
  albumIdOf: (group: Group) => number | undefined,
): Map<Traits, Match> {
  const matches = new Map<Traits, Match>();
  const taken = new Set<Known>();
  // They are taken from the end: those that were there until now first, and of those the oldest.
  let free = known.toSorted((a, b) => Number(b.missing) - Number(a.missing) || b.id - a.id);

  for (const round of ROUNDS) {
    free = free.filter((photo) => !taken.has(photo));
    const eligible = free.filter(({ fingerprint }) => (fingerprint === '') === (round.by === 'import'));
    const pools = indexBy(eligible, ({ albumId }) => [round.inAlbum ? albumId : 0]);
    const indexOf = (pool: number | undefined): Map<string, Known[]> =>
      indexBy(pools.get(pool ?? -1) ?? [], (photo) => [round.keyOf(photo)]);
    let shared: Map<string, Known[]> | undefined;
    for (const group of groups) {
      const files = group.files.filter((file) => !matches.has(file));
      if (files.length === 0) continue;
      const index = round.inAlbum ? indexOf(albumIdOf(group)) : (shared ??= indexOf(0));
      for (const file of index.size > 0 ? files : []) {
        const photo = index.get(round.keyOf(file))?.pop();
        if (!photo) continue;
        matches.set(file, { photo, by: round.by });
        taken.add(photo);
      }
    }
  }
  return matches;
}
