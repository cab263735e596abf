import { cpSync, existsSync, lstatSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages } from './install.js';
import { ROOT } from './stamps.js';

/**
 * Mends `npm install --global GIT-URL`. To build a clone, npm runs a second install in it, which inherits
 * --global. That one puts a link to the temporary clone in place of the folder that the first is filling,
 * and the first then fails or leaves a dangling link. So this puts the folder back, with its packages.
 * @returns {void}
 */
export function mendGlobalGitInstall() {
  const { _PACOTE_NO_PREPARE_: buildingClone, npm_config_global_prefix: prefix } = process.env;
  if (!buildingClone || !prefix) return;
  const home = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/vitrine');
  if (!existsSync(home) || !lstatSync(home).isSymbolicLink() || realpathSync(home) !== realpathSync(ROOT))
    return;

  unlinkSync(home);
  for (const path of ['package.json', 'dist'])
    cpSync(join(ROOT, path), join(home, path), { recursive: true });
  installPackages(home, ['install', '--omit=dev', '--include=optional', '--no-package-lock']);
}
