import { createTimeline } from './timeline.js';

/**
 * Each collection's role, and the one that it starts in. The admin changes the policies of the `changing` ones.
 * The `public` and the `closed` one keep theirs.
 */
const COLLECTIONS = [['changing'], ['changing', 0], ['changing'], ['public'], ['closed']];
/**
 * The same for albums. The admin gives no policy to a `following` one, nor to the `stray`. That one belongs in the
 * closed collection, so it must stay hidden when the owner moves it to the public one.
 */
const ALBUMS = [
  ['changing', 0],
  ['changing', 0],
  ['changing', 1],
  ['following', 1],
  ['changing', 2],
  ['following', 2],
  ['changing'],
  ['following', 0],
  ['following', 3],
  ['stray', 4],
];

export const twoDigits = (number) => String(number).padStart(2, '0');

/** `holder` is the collection that has the folder now, and `parent` those that it may have followed. */
function newFolder(kind, number, role, holder) {
  const word = `veiled${kind}${twoDigits(number)}`;
  return {
    ...{ kind, number, role, word, holder, name: word },
    get folder() {
      return this.holder ? `${this.holder.folder}/${this.name}` : this.name;
    },
    parent: createTimeline(holder),
    policy: createTimeline(null),
    rearranged: createTimeline(false),
  };
}

export function newTree() {
  const collections = [];
  for (const [number, [role, holder]] of COLLECTIONS.entries())
    collections.push(newFolder('collection', number, role, collections[holder]));
  const albums = ALBUMS.map(([role, holder], number) =>
    newFolder('album', number, role, collections[holder]),
  );
  return { collections, albums };
}

export const withRole = (subjects, ...roles) => subjects.filter(({ role }) => roles.includes(role));

/** Whether an album or a collection is this folder, or in it at any depth. */
export const isIn = (subject, folder) =>
  subject === folder || Boolean(subject.holder && isIn(subject.holder, folder));
