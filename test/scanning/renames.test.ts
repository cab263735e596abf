import { cpSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { fingerprintOf } from '../../services/media/originals.js';
import { folderOf } from '../../services/platform/storage/keys.js';
import { startScanning } from './rig.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 20);
const SEED = Number(process.env.PROPERTY_SEED ?? 6);
const FOLDERS = ['open', 'also open', 'private', 'spare', 'other'];
const NAMES = ['a.jpg', 'b.jpg', 'c.jpg', 'd.jpg', 'e.jpg'];
const KINDS = [
  'move',
  'copy',
  'swap',
  'edit',
  'edit and rename',
  'add',
  'take out',
  'put back',
  'move folder',
  'copy folder',
  'swap folders',
  'replace folder',
  'remove folder',
  'sync',
  'sync folder',
  'scan',
  'scan',
  'scan',
  'killed scan',
  'killed scan',
];

const steps = fc.array(fc.record({ kind: fc.constantFrom(...KINDS), a: fc.nat(99), b: fc.nat(99) }), {
  minLength: 12,
  maxLength: 24,
});
const pick = (items, number) => items[number % items.length];

/** `sameAge` gives every file one modification time, so that copies are as alike as in a bucket. */
async function play(moves, sameAge) {
  const rig = await startScanning();
  const { library } = rig;
  /** By fingerprint: its date, and whether it is `hidden` by its own policy, `private` by its album's, or `open`. */
  const contents = new Map();
  const fingerprint = (bytes) => fingerprintOf(bytes.length, bytes);
  const contentAt = (key) => contents.get(fingerprint(rig.bytesOf(key)));
  const keys = () =>
    readdirSync(library.root, { recursive: true })
      .filter((key) => key.endsWith('.jpg'))
      .sort();
  const keysIn = (folder) => keys().filter((key) => folderOf(key) === folder);
  const outside = [];
  const leaks = [];

  async function put(key, bytes) {
    await library.put({ [key]: bytes });
    if (sameAge) utimesSync(join(library.root, key), 1e9, 1e9);
  }
  async function create(key, { secrecy, takenAt = `${1950 + contents.size}:01:01 10:00:00` }) {
    const bytes = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'grey' } })
      .withExif({
        IFD0: { Model: 'Camera', Software: `edit ${contents.size}` },
        IFD2: { DateTimeOriginal: takenAt },
      })
      .jpeg()
      .toBuffer();
    contents.set(fingerprint(bytes), { secrecy, takenAt });
    await put(key, bytes);
  }
  async function swap(one, other) {
    await library.move(one, 'swapping');
    await library.move(other, one);
    await library.move('swapping', other);
  }
  async function check() {
    const shown = await rig.shown();
    if (new Set(shown.map(({ id }) => id)).size < shown.length) leaks.push('a photo is in two rosters');
    for (const { visible, original, albumId, album } of shown) {
      if (albumId !== album.id) leaks.push(`${original.key} is in the roster of another album`);
      const { secrecy } = contents.get(original.fingerprint);
      if (visible && secrecy !== 'open') leaks.push(`${original.key} is ${secrecy} and visible`);
    }
  }

  async function step({ kind, a, b }) {
    // Moving a private photo into a public folder publishes it, so those move only with their folders.
    const isFree = (key) => contentAt(key).secrecy !== 'private';
    const file = pick(keys().filter(isFree), a);
    const target = `${pick(FOLDERS, b)}/${pick(NAMES, Math.floor(b / 5))}`;
    const mayFill = (key) => keysIn(folderOf(key)).every(isFree);
    const [from, to] = [pick(FOLDERS, a), pick(FOLDERS, b)];
    const [hasFrom, hasTo] = [from, to].map((folder) => keysIn(folder).length > 0);

    if (kind === 'scan') await rig.scan({ allowRemovals: true });
    else if (kind === 'killed scan') {
      let writes = a % 8;
      rig.hooks.afterWrite = () => check().then(() => writes-- > 0 || Promise.reject(new Error('killed')));
      await rig.attempt({ allowRemovals: true });
      rig.hooks.afterWrite = check;
    } else if (kind.includes('folder')) {
      if (!hasFrom || from === to) return;
      if (kind === 'remove folder') await library.remove(from);
      else if (kind === 'swap folders' && hasTo) await swap(from, to);
      else if (kind === 'copy folder' && !hasTo && !to.includes('open') && keysIn(from).every(isFree)) {
        cpSync(join(library.root, from), join(library.root, to), {
          recursive: true,
          preserveTimestamps: sameAge,
        });
      } else if (kind === 'sync folder' && !hasTo && !to.includes('open')) {
        for (const key of keysIn(from)) await put(key.replace(from, to), rig.bytesOf(key));
        await rig.scan({ allowRemovals: true });
        await library.remove(from);
      } else if (kind === 'replace folder' || (kind === 'move folder' && !hasTo)) {
        await library.remove(to);
        await library.move(from, to);
      }
    } else if (!mayFill(target)) return;
    else if (kind === 'add') await create(target, { secrecy: 'open' });
    else if (kind === 'put back' && outside.length > 0) await library.move(outside.pop(), target);
    else if (!file || file === target) return;
    else if (kind === 'move') await library.move(file, target);
    else if (kind === 'copy') await put(target, rig.bytesOf(file));
    else if (kind === 'sync') {
      await put(target, rig.bytesOf(file));
      await rig.scan({ allowRemovals: true });
      await library.remove(file);
    } else if (kind === 'swap' && keys().includes(target)) await swap(file, target);
    else if (kind === 'take out')
      await library.move(file, outside[outside.push(`../outside/${outside.length}`) - 1]);
    else if (kind.startsWith('edit')) {
      await create(file, contentAt(file));
      if (kind === 'edit and rename') await library.move(file, target);
    }
  }

  try {
    for (const folder of FOLDERS.slice(0, 3)) {
      for (const name of NAMES.slice(0, 3)) {
        const secrecy = folder === 'private' ? 'private' : name === 'a.jpg' ? 'hidden' : 'open';
        await create(`${folder}/${name}`, { secrecy });
      }
    }
    await rig.scan();
    for (const key of ['open/a.jpg', 'also open/a.jpg']) {
      await rig.setPhotoPolicy(key, {});
      await rig.publish(key);
    }
    expect(await rig.visibleKeys()).toHaveLength(4);
    rig.hooks.afterWrite = check;
    for (const move of moves) await step(move);

    expect((await rig.scan({ allowRemovals: true })).state).toBe('SCAN_STATE_DONE');
    expect(leaks).toEqual([]);
    const catalogued = (await rig.shown()).map(({ original, album }) => [
      original.key,
      original.fingerprint,
      album.source.path,
    ]);
    expect(catalogued.sort()).toEqual(
      keys()
        .map((key) => [key, fingerprint(rig.bytesOf(key)), folderOf(key)])
        .sort(),
    );
    await rig.scan();
    expect(rig.reads).toEqual([]);
  } finally {
    await rig.stop();
  }
}

test(
  'through random renames, copies, edits and killed scans, no hidden photo is visible after any write',
  () =>
    fc.assert(fc.asyncProperty(steps, fc.boolean(), play), { seed: SEED, numRuns: RUNS, endOnFailure: true }),
  Math.max(120_000, RUNS * 4000),
);
