import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './stamps.js';

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(file) {
  const path = join(ROOT, file);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

/**
 * @param {string} cwd
 * @param {string[]} command
 * @returns {void}
 */
export function installPackages(cwd, command) {
  // An install from a git URL passes its own flags down, and the build needs these to differ.
  const args = [...command, '--ignore-scripts', '--global=false', '--dry-run=false', '--prefix=.'];
  const npm = process.env.npm_execpath;
  const { status } = npm
    ? spawnSync(process.execPath, [npm, ...args], { cwd, stdio: ['ignore', 2, 2] })
    : spawnSync('npm', args, { cwd, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
  if (status !== 0) {
    console.error('The packages could not be installed. The lines above say why.');
    process.exit(1);
  }
}

/**
 * Installs the locked packages, unless npm's own record shows that they are there.
 * @returns {void}
 */
export function installIfNeeded() {
  const installed = packagesIn('node_modules/.package-lock.json');
  const complete = Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
  if (complete) return;

  console.error('Installing packages...');
  installPackages(ROOT, ['ci', '--include=dev']);
}
