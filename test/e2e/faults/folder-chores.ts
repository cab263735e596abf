import { until } from '../../support/wait.js';
import { adminCall } from './exchange.js';
import { withRole } from './tree.js';

/**
 * What the owner does with whole folders. Each chore gives the album or collection, and its new `name` or `holder`.
 * Albums with even numbers stay where they are, so that no collection is left empty.
 */
export function folderChores({ albums, collections }, dice) {
  const changing = withRole(collections, 'changing');
  const nested = collections[1];
  const [stray] = withRole(albums, 'stray');
  let made = 0;
  const renamed = (subject) => ({ subject, name: `${subject.word} v${(made += 1)}` });
  const moved = (subject, holders) => ({
    subject,
    holder: dice.pick(holders.filter((each) => each !== subject && each !== subject.holder)),
  });
  const movable = albums.filter((album) => album.number % 2 && album !== stray);
  return {
    'renamed albums': () => renamed(dice.pick(albums)),
    'renamed collections': () => renamed(dice.pick(withRole(collections, 'changing', 'public'))),
    'moved albums': () => moved(dice.pick(movable), changing),
    'moved collections': () => moved(nested, [...changing, undefined]),
    'moved closed albums': () => moved(stray, withRole(collections, 'public', 'closed')),
  };
}

/** Lets a folder follow its new collection, if it waits for review. */
export function accept(world, { kind, id, word }, patience) {
  return until(
    `${word} to wait no more`,
    async () => {
      const review = await adminCall(world, 'GET', '/review?pageSize=1000');
      const item = review?.items.find((each) => each.target === kind && each[`${kind}Id`] === id);
      if (item && (await adminCall(world, 'POST', `/review/${item.id}/accept`, {})))
        world.ledger.count('moved folders that waited');
      return review && !item;
    },
    patience,
  );
}

/** Each album and collection is at its folder, with the id that it always had. Says whether it could look. */
export async function auditFolders(world) {
  for (const kind of ['albums', 'collections']) {
    const listed = (await adminCall(world, 'GET', `/${kind}?pageSize=1000`))?.[kind];
    if (!listed) return false;
    for (const { id, word, folder } of world[kind]) {
      const found = listed.find(({ path }) => path === folder);
      if (found?.id !== id)
        world.ledger.violation('lost folder', `${word} (${id}) at ${folder} is ${found?.id}`);
    }
  }
  return true;
}
