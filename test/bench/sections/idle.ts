import { setTimeout as pause } from 'node:timers/promises';
import { shareLibrary, viewerSite } from '../audience.js';
import { atMost, report } from '../figures.js';
import { library } from '../libraries.js';
import { scanEnded } from '../scanning.js';
import { residentMb } from '../usage.js';
import { startScanned, startVitrine } from '../vitrine.js';
import { albumPages, indexPages, thumbnails } from '../workloads.js';

/** By then the decoders have ended, and V8 has given back what it will. */
const REST_MS = 90_000;

export async function idle() {
  const photos = await library('usual');
  const restarted = await startScanned(photos);
  const used = await startVitrine(photos.root);
  await scanEnded(used);
  await shareLibrary(used);
  const site = await viewerSite(used);
  for (const visit of [indexPages, albumPages, thumbnails]) await visit(site);
  await pause(REST_MS);
  report('Idle memory at 100,000 photos: after a restart', residentMb(restarted.pid), 'MB', atMost(250));
  report('  after a first scan and a visit to 300 albums', residentMb(used.pid), 'MB', atMost(250));
}
