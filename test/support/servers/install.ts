import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, symlinkSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import { codeOf } from '../../../services/platform/errors.js';
import { packageFile } from '../../../services/platform/package-files.js';
import { removeFolder } from '../files.js';

const CACHE = resolve(process.env.TEST_SERVERS_CACHE || packageFile('.cache/servers'));
const CONDA_ATTEMPTS = 3;

/** Debian keeps its servers in sbin, which is not on an ordinary user's PATH. */
export function onPath(program) {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin']
    .map((folder) => join(folder, program))
    .find((file) => existsSync(file));
}

/** Runs a step of an install, and throws its last lines if it fails. */
export function runStep(command, args, options = {}) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: 600_000,
    ...options,
  });
  if (status === 0) return stdout;
  const said = error?.message ?? `${stdout}${stderr}`.trim().split('\n').slice(-2).join(' ');
  throw new Error(`${basename(command)} failed: ${said}`);
}

/**
 * The cache's folder for these pinned packages, which `fill` fills the first time. It is filled under a name of
 * its own and then linked, so workers that race never see half an install, and one that is killed spoils nothing.
 */
export function cachedFolder(name, pins, fill) {
  const folder = join(CACHE, `${name}-${createHash('sha256').update(pins.join()).digest('hex').slice(0, 8)}`);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const own = mkdtempSync(`${folder}.`);
  try {
    fill(own);
    symlinkSync(basename(own), folder);
  } catch (error) {
    removeFolder(own);
    if (codeOf(error) !== 'EEXIST') throw error;
  }
  return folder;
}

/** A program of this conda-forge package, on a machine that has micromamba and can get it. */
export function fromCondaForge(program, spec) {
  const micromamba = onPath('micromamba');
  if (!micromamba) return undefined;
  const install = (folder) =>
    runStep(micromamba, ['create', '-qy', '-p', join(folder, 'env'), '-c', 'conda-forge', spec]);
  // Workers that install at once share micromamba's own cache, and one of them may then fail.
  for (let attempt = 1; ; attempt++) {
    try {
      return join(cachedFolder(program, [spec], install), 'env/bin', program);
    } catch (error) {
      if (attempt < CONDA_ATTEMPTS) continue;
      console.warn(`${spec} cannot be had from conda-forge: ${error.message}`);
      return undefined;
    }
  }
}

/** A virtual environment with these PyPI packages. Its programs are in `bin`. */
export function pythonEnvironment(name, requirements) {
  return cachedFolder(name, requirements, (folder) => {
    runStep('python3', ['-m', 'venv', folder]);
    const options = ['--quiet', '--disable-pip-version-check', '--retries=1'];
    runStep(join(folder, 'bin/pip'), ['install', ...options, ...requirements]);
  });
}
