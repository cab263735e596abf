import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import PQueue from 'p-queue';
import { packageFile } from '../../services/platform/package-files.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { launch } from '../support/processes.js';
import { debianProgram } from '../support/servers/programs.js';

const WRK = debianProgram('wrk');
/** myks-gallery picks its previews at random, so a page's size varies a little. */
const SLACK = 0.02;

export function eachOf(items, work, concurrency = 4) {
  return new PQueue({ concurrency }).addAll(items.map((item, index) => () => work(item, index)));
}

/**
 * Fetches each path once, which also warms it, and has `check` look at the whole answer. Gives a workload for
 * `load`, which then accepts only answers of the kind and size seen here.
 */
export async function workload({ url, cookie, accept = '*/*' }, paths, check, status = 200) {
  const sizes = await eachOf(paths, async (path, index) => {
    const response = await fetch(url + path, { headers: { cookie, accept }, redirect: 'manual' });
    const body = Buffer.from(await response.arrayBuffer());
    assert.equal(response.status, status, `${url}${path} answered ${response.status}`);
    await check(body, index, response);
    return body.length;
  });
  return {
    url,
    cookie,
    accept,
    paths,
    sizes: [Math.min(...sizes) * (1 - SLACK), Math.max(...sizes) * (1 + SLACK)],
  };
}

/** Gives `{ rate, medianMs, p95Ms, answers }`, and throws if a single answer was wrong. */
export async function load(
  { url, cookie, accept = '*/*', paths, sizes },
  { seconds = 2, connections = 32 } = {},
) {
  const folder = temporaryFolder();
  try {
    writeFileSync(join(folder, 'paths'), paths.join('\n'));
    const wrk = launch(WRK.path(), [
      ...['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '30s'],
      ...['-H', `Cookie: ${cookie}`, '-H', `Accept: ${accept}`, '-H', 'Accept-Encoding: gzip'],
      ...['-s', packageFile('test/bench/load.lua'), url, '--', join(folder, 'paths'), ...sizes.map(String)],
    ]);
    assert.equal(await wrk.exited, 0, wrk.output);
    const { wrong, ...measured } = JSON.parse(wrk.stdout.trim().split('\n').at(-1));
    assert.ok(
      wrong === 0 && measured.answers > 0,
      `${wrong} wrong answers from ${url}${paths[0]}\n${wrk.output}`,
    );
    return measured;
  } finally {
    removeFolder(folder);
  }
}
