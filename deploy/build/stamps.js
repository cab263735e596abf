// Tells whether a step's inputs have changed since it last ran. Uses Node.js alone: it runs before any install.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/**
 * The files at or under a path, relative to the project's root and with forward slashes.
 * @param {string} path
 * @returns {string[]}
 */
export function filesUnder(path) {
  if (!statSync(join(ROOT, path)).isDirectory()) return [path];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

/**
 * Runs a step unless its stamp shows that it last ran on the same inputs.
 * @param {{ stamp: string, inputs: string[], force?: boolean }} step
 * @param {() => Promise<void> | void} run
 * @returns {Promise<void>}
 */
export async function unlessFresh({ stamp, inputs, force }, run) {
  const hash = createHash('sha256');
  for (const file of inputs) hash.update(`${file}\0`).update(readFileSync(join(ROOT, file)));
  const digest = hash.digest('hex');
  const stampFile = join(ROOT, stamp);
  if (!force && existsSync(stampFile) && readFileSync(stampFile, 'utf8') === digest) return;
  await run();
  writeFileSync(stampFile, digest);
}
