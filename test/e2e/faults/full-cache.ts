import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder } from '../../support/files.js';
import { launch } from '../../support/processes.js';
import { S3 } from '../../support/servers/programs.js';
import { until } from '../../support/wait.js';

const DISK_BYTES = 256 * 1024;
const PAGE_BYTES = 4096;

/**
 * Puts a small disk under a folder, with `pages` left free, so that writes fail part-way. Where mounting is not
 * allowed, a file takes the folder's place, and every write fails at once. Gives what undoes it.
 */
export async function fillFolder(folder, pages = 0) {
  mkdirSync(folder, { recursive: true });
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${DISK_BYTES}`, 'tmpfs', folder]).status !== 0) {
    await until('a file in place of the folder', () => {
      removeFolder(folder);
      writeFileSync(folder, '');
      return true;
    });
    return () => rmSync(folder);
  }
  try {
    writeFileSync(join(folder, 'filler'), Buffer.alloc(DISK_BYTES - pages * PAGE_BYTES));
  } catch (error) {
    // The gallery took the last of the room first.
    if (error.code !== 'ENOSPC') throw error;
  }
  return () => execFileSync('umount', ['-l', folder]);
}

/** Makes the cache bucket refuse writes, as SeaweedFS does with one that is over its quota. Gives what undoes it. */
export async function fillBucket({ servers }) {
  const script = readFileSync(join(servers.s3.folder, 'files/seaweedfs.sh'), 'utf8');
  const addresses = script.match(/-(master|filer)=127\S+/g);
  async function configure(flag) {
    const shell = launch(S3.path(), ['shell', ...addresses], {
      stdio: 'pipe',
      cwd: servers.s3.folder,
      timeout: 60_000,
    });
    shell.child.stdin.end(`fs.configure -locationPrefix=/buckets/cache/ ${flag} -apply\n`);
    if ((await shell.exited) !== 0) throw new Error(`weed shell failed: ${shell.output}`);
  }
  await configure('-readOnly');
  return () => configure('-delete');
}
