import { setTimeout as pause } from 'node:timers/promises';
import { removeFolder, temporaryFolder } from '../support/files.js';

const PATIENCE_MS = 3_600_000;

const stops = [];

/** Has something stopped when the section ends, however it ends. */
export function atEnd(stop) {
  stops.unshift(stop);
}

export async function endSection() {
  for (const stop of stops.splice(0)) await stop();
}

export function scratchFolder() {
  const folder = temporaryFolder();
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
