import { setTimeout as pause } from 'node:timers/promises';
import { until } from '../../support/wait.js';
import { keyOf } from './collection.js';
import { adminCall } from './exchange.js';
import { accept, auditFolders, folderChores } from './folder-chores.js';
import { isIn, withRole } from './tree.js';

/** An outage and the scans that it cut short are over long before this. */
const PATIENCE_MS = 180_000;
const POLL_MS = 100;

/** Scans until a scan is done. One that was accepted must come to an end by itself. */
async function scan(world, full) {
  const { ledger } = world;
  await until(
    'a scan to be done',
    async () => {
      const queued = await adminCall(world, 'POST', '/scans', { full, allowRemovals: true });
      if (!queued) return false;
      const from = performance.now();
      ledger.emit('scan');
      const { state } = await until(
        `scan ${queued.id} to end`,
        async () => {
          await pause(POLL_MS);
          const report = await adminCall(world, 'GET', `/scans/${queued.id}`);
          return report && !['queued', 'running'].includes(report.state) && report;
        },
        PATIENCE_MS,
      );
      ledger.count(`scans, ${state}`);
      ledger.time('scan', performance.now() - from);
      return state === 'done';
    },
    PATIENCE_MS,
  );
}

/** Renames, swaps, moves and copies files and folders, some time before each scan. None of it may show a hidden photo. */
export function createOwner(world, dice) {
  const { gallery, albums, photos } = world;
  const insist = (work) => until('the photo storage', () => work().then(() => true), PATIENCE_MS);
  const move = (from, to) => insist(() => gallery.library.move(from, to));
  let copy;
  let made = 0;

  async function relocate(photo, album) {
    const place = { album, name: `${photo.word} ${(made += 1)}.jpg` };
    await move(keyOf(photo.place), keyOf(place));
    photo.place = place;
  }

  /** Each touches the photos of this album, and otherwise only those that roam. */
  const chores = {
    'renamed photos': (album) =>
      relocate(
        dice.pick(withRole(photos, 'changing', 'plain').filter((photo) => photo.album === album)),
        album,
      ),
    async 'swapped names'(album) {
      const [one, other] = withRole(photos, 'open twin', 'hidden twin').filter(
        (photo) => photo.album === album,
      );
      const aside = keyOf({ album, name: 'aside.jpg' });
      await move(keyOf(one.place), aside);
      await move(keyOf(other.place), keyOf(one.place));
      await move(aside, keyOf(other.place));
      [one.place, other.place] = [other.place, one.place];
    },
    'moved photos': (album) => relocate(dice.pick(withRole(photos, 'guarded')), album),
    async 'copied photos'(album) {
      const { word, bytes } = dice.pick(withRole(photos, 'guarded', 'hidden twin'));
      if (copy) await insist(() => gallery.library.remove(keyOf(copy)));
      copy = { album, name: `${word} copy ${(made += 1)}.jpg` };
      await insist(() => gallery.library.put({ [keyOf(copy)]: bytes }));
    },
  };

  /** Does some work on these albums, and scans. Until `afterwards` has ended, nobody is owed their photos. */
  async function rearrange(name, touched, work, afterwards) {
    for (const album of touched) album.rearranged.propose(true)();
    await work();
    world.ledger.count(name);
    await pause(dice.between(0, 500));
    await scan(world, dice.chance(0.2));
    await afterwards?.();
    for (const album of touched) album.rearranged.propose(false)();
  }

  function rearrangeFolder(chore, { subject, ...change }) {
    // The stray album is never let in, so it never follows the public collection.
    const follows = 'holder' in change && subject.role !== 'stray';
    const confirm = follows && subject.parent.propose(change.holder);
    return rearrange(
      chore,
      albums.filter((album) => isIn(album, subject)),
      () => move(subject.folder, Object.assign(subject, change).folder),
      async () => {
        if (!follows) return;
        confirm();
        await accept(world, subject, PATIENCE_MS);
      },
    );
  }

  const steps = [
    ...Object.entries(chores).map(([name, chore]) => () => {
      const album = dice.pick(albums);
      return rearrange(name, [album], () => chore(album));
    }),
    ...Object.entries(folderChores(world, dice)).map(
      ([name, plan]) =>
        () =>
          rearrangeFolder(name, plan()),
    ),
  ];
  /** Each step comes once before any comes again, so that a short run has most of them. */
  let deck = [];

  return {
    step() {
      if (deck.length === 0) deck = dice.shuffle(steps);
      return deck.pop()();
    },
    /** Says whether it could look. */
    async audit() {
      const listed = (await adminCall(world, 'GET', '/photos?pageSize=1000'))?.photos;
      for (const { id, word, place, roams, role } of listed ? photos : []) {
        const found = listed.find(({ path }) => path === keyOf(place));
        const kept = roams ? role === 'open twin' || found?.policy : found?.id === id;
        if (!found || !kept || found.albumId !== place.album.id)
          world.ledger.violation(
            'lost photo',
            `${word} (${id}) at ${keyOf(place)} is ${JSON.stringify(found)}`,
          );
      }
      return Boolean(listed) && auditFolders(world);
    },
  };
}
