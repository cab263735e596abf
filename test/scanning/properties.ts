// Plays an owner who handles files at random, with scans and killed scans at any point.
import fc from 'fast-check';
import { folderOf } from '../../services/platform/storage/keys.js';
import { THOROUGH } from '../support/thorough.js';
import { startScanning } from './rig.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? (THOROUGH ? 60 : 24));
const SEED = Number(process.env.PROPERTY_SEED ?? 6);

const stepsOf = (kinds) =>
  fc.array(fc.record({ kind: fc.constantFrom(...kinds), a: fc.nat(99), b: fc.nat(99) }), {
    minLength: 10,
    maxLength: 24,
  });

/** After every write of every scan, checks that a stranger sees no picture that the rules deny. */
async function withOwner(makeOwner, play) {
  const rig = await startScanning();
  const owner = makeOwner(rig);
  const faults = new Set();
  /** The folders at each scan, for the message of a failure. */
  const layouts = [];

  async function check() {
    const shown = await rig.shown();
    if (new Set(shown.map(({ id }) => id)).size < shown.length) faults.add('a photo is in two manifests');
    for (const { visible, original, albumId, album } of shown) {
      if (albumId !== album.id) faults.add(`${original.key} is in the manifest of another album`);
      if (visible && !owner.mayBeSeen(original)) faults.add(`${original.key} is visible`);
    }
  }

  async function scan(writes = Infinity) {
    await owner.beforeScan();
    rig.hooks.afterWrite = () => check().then(() => writes-- > 0 || Promise.reject(new Error('killed')));
    const { state } = await rig.attempt({ allowRemovals: true });
    if (writes >= 0) expect(state).toBe('SCAN_STATE_DONE');
    await owner.afterScan(state === 'SCAN_STATE_DONE');
    layouts.push(`${state}: ${[...new Set(owner.keys().map(folderOf))].join(', ')}`);
    expect([...faults]).toEqual([]);
  }

  try {
    await owner.begin();
    expect(await rig.visibleKeys()).toEqual(owner.openKeys());
    expect(owner.openKeys()).not.toEqual([]);
    await play({ rig, owner, scan });
    await owner.mount();
    await scan();
    const catalogued = (await rig.shown()).flatMap(({ original, versions, album }) =>
      [original, ...versions.map((each) => each.original)].map(({ key }) => [key, album.source.path]),
    );
    expect(catalogued.sort()).toEqual(
      owner
        .keys()
        .map((key) => [key, folderOf(key)])
        .sort(),
    );
    await rig.scan();
    expect(rig.reads).toEqual([]);
  } catch (cause) {
    throw new Error(['The folders at each scan:', ...layouts].join('\n'), { cause });
  } finally {
    await rig.stop();
  }
}

function property(title, Owner, kinds, play, numRuns = RUNS) {
  const holds = (steps, sameAge) =>
    withOwner(
      (rig) => new Owner(rig, sameAge),
      (parts) => play(steps, parts),
    );
  const options = { seed: SEED, numRuns, endOnFailure: !process.env.PROPERTY_SHRINK };
  test(
    title,
    () => fc.assert(fc.asyncProperty(stepsOf(kinds), fc.boolean(), holds), options),
    Math.max(240_000, RUNS * 8000),
  );
}

/** Declares the two tests for one kind of owner. */
export function ownerProperties(Owner) {
  const { everyday, unusual } = new Owner({});
  property(
    'whatever is done to the files, nobody sees a picture that the rules deny',
    Owner,
    [
      ...Object.keys(everyday),
      ...Object.keys(unusual),
      ...Array(6).fill('scan'),
      ...Array(4).fill('killed scan'),
    ],
    async (steps, { owner, scan }) => {
      for (const { kind, a, b } of steps) {
        if (kind.endsWith('scan')) await scan(kind === 'scan' ? Infinity : a % 8);
        else await (owner.everyday[kind] ?? owner.unusual[kind])(a, b);
      }
    },
  );

  property(
    'everyday handling shows just what is shared, and needs no review',
    Owner,
    Object.keys(everyday),
    async (steps, { rig, owner, scan }) => {
      for (const { kind, a, b } of steps) {
        await owner.everyday[kind](a, b);
        if (b % 3 === 0) await scan(a % 6);
        await scan();
        expect([kind, await rig.waiting(), await rig.waitingFolders(), await rig.visibleKeys()]).toEqual([
          kind,
          {},
          {},
          owner.openKeys(),
        ]);
      }
    },
    // Each of these runs scans after every step, and so takes three times as long.
    Math.ceil(RUNS / 3),
  );
}
