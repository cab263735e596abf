// Makes `npm install --global GIT-URL` work, which it does not for a package that has to be built.
//
// npm builds the clone by running a second `npm install` in it, which inherits --global. While the first npm
// is unpacking dependencies into the global folder, the second replaces that folder with a link to the
// temporary clone. The install then fails, or leaves a link to nothing.
//
// A package has no supported way to prevent this (npm 11):
// - The clone's .npmrc cannot turn --global off, because a global install does not read it.
// - Every script that could build the package also makes npm run the second install.
// - `npm install --global --install-links GIT-URL` works without this file, but only the user can pass the flag.
import { cpSync, existsSync, lstatSync, mkdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages } from './install.js';
import { ROOT } from './stamps.js';

/**
 * Puts a folder back in place of the link. Call it before installing anything in the clone: the first npm
 * may still be unpacking, and through the link it writes into the clone's node_modules.
 * @returns {string | undefined} The global folder, or nothing if this is not a global install from git.
 */
export function restoreGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: buildingClone, npm_config_global_prefix: prefix } = process.env;
  if (!buildingClone || !prefix) return undefined;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/vitrine');
  const isLinkToClone =
    existsSync(folder) && lstatSync(folder).isSymbolicLink() && realpathSync(folder) === realpathSync(ROOT);
  if (!isLinkToClone) return undefined;

  unlinkSync(folder);
  mkdirSync(folder, { recursive: true });
  return folder;
}

/**
 * Fills the restored folder, after the build. Its dependencies are installed afresh, because those that were
 * being unpacked when it was replaced have lost files.
 * @param {string} folder
 * @returns {void}
 */
export function fillGlobalFolder(folder) {
  rmSync(join(folder, 'node_modules'), { recursive: true, force: true, maxRetries: 10 });
  for (const path of ['package.json', 'dist'])
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  installPackages(folder, ['install', '--omit=dev', '--include=optional', '--no-package-lock']);
}
