// npm run bench [-- SECTION...]. docs/performance.md has the method.
import { availableParallelism, cpus, totalmem } from 'node:os';
import { endSection } from './run.js';
import { archive } from './sections/archive.js';
import { busy, millionBusy } from './sections/busy.js';
import { changes } from './sections/changes.js';
import { cluster } from './sections/cluster.js';
import { finding } from './sections/finding.js';
import { firstLook } from './sections/first-look.js';
import { idle } from './sections/idle.js';
import { million } from './sections/million.js';
import { phones } from './sections/phones.js';
import { rendering } from './sections/rendering.js';
import { millionScans, scans } from './sections/scans.js';
import { services } from './sections/services.js';
import { serving } from './sections/serving.js';
import { thumbnails } from './sections/thumbnails.js';
import { tree } from './sections/tree.js';

const SECTIONS = {
  scans,
  changes,
  tree,
  serving,
  thumbnails,
  rendering,
  phones,
  'first-look': firstLook,
  archive,
  busy,
  idle,
  cluster,
  'million-scans': millionScans,
  million,
  'million-finding': finding,
  'million-busy': millionBusy,
  'million-services': services,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined || process.platform !== 'linux') {
  console.error(
    unknown === undefined
      ? 'The benchmark reads CPU time and memory from /proc, so it needs Linux.'
      : `There is no section ${unknown}. There are: ${Object.keys(SECTIONS).join(', ')}.`,
  );
  process.exit(2);
}

// Stopping the servers fails the section in hand.
let interrupted = false;
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    interrupted = true;
    void endSection();
  });
}

const memory = Math.round(totalmem() / 2 ** 30);
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${memory} GiB, Node.js ${process.versions.node}`,
);
for (const name of asked.length > 0 ? asked : Object.keys(SECTIONS)) {
  console.log(`\n${name}`);
  try {
    await SECTIONS[name]();
  } catch (error) {
    if (!interrupted) console.error(error);
    process.exitCode = 1;
  } finally {
    await endSection();
  }
  if (interrupted) process.exit(1);
}
