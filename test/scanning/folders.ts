import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { shotFiles } from '../support/shots.js';

export const PUBLIC = { public: true, download: true, inherit: true };
export const NOBODY = { inherit: true };
/** What a stranger sees after `family`. */
export const SHARED = ['Kids/Emma/2018', 'Kids/Leo/2018'];

/** Steps on whole folders. `rig` gives the running test's rig. */
export function foldersOf(rig) {
  /** Takes each folder with the number of its first shot. It gets that one and the next. */
  const put = async (folders, options) =>
    rig().library.put(
      await shotFiles(
        Object.fromEntries(
          Object.entries(folders).flatMap(([folder, first]) =>
            [first, first + 1].map((shot) => [`${folder}/${shot}.jpg`, shot]),
          ),
        ),
        options,
      ),
    );
  const scan = async () =>
    expect(await rig().scan({ allowRemovals: true })).toMatchObject({ state: 'SCAN_STATE_DONE' });
  const pathOf = (key) => join(rig().library.root, key);
  const move = (from, to) => rig().library.move(from, to);
  const copy = (from, to) => cpSync(pathOf(from), pathOf(to), { recursive: true });
  const visibleFolders = async () => [
    ...new Set((await rig().visibleKeys()).map((key) => key.replace(/\/[^/]*$/, ''))),
  ];
  const expectState = async (visible, waiting = {}) =>
    expect([await visibleFolders(), await rig().waitingFolders()]).toEqual([visible, waiting]);

  /** Kids is public, but for Kids/Leo/Doctor. Private is closed, and nothing is decided on Inbox. */
  async function family() {
    await put({
      'Kids/Emma/2018': 10,
      'Kids/Leo/2018': 20,
      'Kids/Leo/Doctor': 30,
      'Private/Tax': 40,
      'Inbox/New': 50,
    });
    await scan();
    await rig().setCollectionPolicy('Kids', PUBLIC);
    await rig().setCollectionPolicy('Private', NOBODY);
    await rig().setAlbumPolicy('Kids/Leo/Doctor/30.jpg', NOBODY);
  }

  return { put, scan, pathOf, move, copy, visibleFolders, expectState, family };
}
