import { setTimeout as pause } from 'node:timers/promises';
import { until } from '../../support/wait.js';
import { keyOf } from './collection.js';
import { adminCall } from './exchange.js';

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

/** Renames, swaps, moves and copies files, some time before each scan. None of it may show a hidden photo. */
export function createOwner(world, dice) {
  const { gallery, albums, photos } = world;
  const withRole = (...roles) => photos.filter(({ role }) => roles.includes(role));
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
      relocate(dice.pick(withRole('changing', 'plain').filter((photo) => photo.album === album)), album),
    async 'renamed folders'(album) {
      const folder = `${album.word} v${(made += 1)}`;
      await move(album.folder, folder);
      album.folder = folder;
    },
    async 'swapped names'(album) {
      const [one, other] = withRole('open twin', 'hidden twin').filter((photo) => photo.album === album);
      const aside = keyOf({ album, name: 'aside.jpg' });
      await move(keyOf(one.place), aside);
      await move(keyOf(other.place), keyOf(one.place));
      await move(aside, keyOf(other.place));
      [one.place, other.place] = [other.place, one.place];
    },
    'moved photos': (album) => relocate(dice.pick(withRole('guarded')), album),
    async 'copied photos'(album) {
      const { word, bytes } = dice.pick(withRole('guarded', 'hidden twin'));
      if (copy) await insist(() => gallery.library.remove(keyOf(copy)));
      copy = { album, name: `${word} copy ${(made += 1)}.jpg` };
      await insist(() => gallery.library.put({ [keyOf(copy)]: bytes }));
    },
  };

  return {
    async step() {
      const album = dice.pick(albums);
      const [name, chore] = dice.pick(Object.entries(chores));
      album.rearranged.propose(true)();
      await chore(album);
      world.ledger.count(name);
      await pause(dice.between(0, 500));
      await scan(world, dice.chance(0.2));
      album.rearranged.propose(false)();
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
      return Boolean(listed);
    },
  };
}
