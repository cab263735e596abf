import { mkdirSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { removeFolder } from '../support/files.js';
import { KEPT } from './libraries.js';

const PATIENCE_MS = 3_600_000;

const stops = [];

/** Has something stopped when the section ends, however it ends. */
export function atEnd(stop) {
  stops.unshift(stop);
}

export async function endSection() {
  while (stops.length > 0) await stops.shift()();
}

/** Beside the libraries, so that it is on a real disk and their files can be linked into it. */
export function scratchFolder() {
  mkdirSync(KEPT, { recursive: true });
  const folder = mkdtempSync(join(KEPT, 'scratch-'));
  atEnd(() => removeFolder(folder));
  return folder;
}

/** Asks as seldom as the admin's pages do, so as not to slow what is measured. Any error ends it. */
export async function poll(check, everyMs = 250) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await pause(everyMs)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${check}`);
}

/** The milliseconds that some work takes. */
export async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}
