import { cookieOf, viewerSite } from '../audience.js';
import { atMost, medians, report, reportGrowth } from '../figures.js';
import { library } from '../libraries.js';
import { load } from '../load.js';
import { timed } from '../run.js';
import { peakMb } from '../usage.js';
import { startScanned } from '../vitrine.js';
import { albumPages, assertAccessChecked, fetchAnew, indexPages, thumbnails } from '../workloads.js';

/** One connection, so that no request waits for another. */
const latencyOf = (work) => async () => (await load(work, { seconds: 1, connections: 1 })).medianMs;

const firstViewOf = (site, path) => (round) => timed(() => fetchAnew(site, path, round));

export async function million() {
  const usual = await startScanned(await library('usual'));
  const large = await startScanned(await library('million'));
  report('Ready after starting: 100,000 photos', usual.readySeconds, 's');
  report('Ready after starting: 1,000,000 photos', large.readySeconds, 's', atMost(5));
  const sites = [await viewerSite(usual), await viewerSite(large)];
  for (const site of sites) await assertAccessChecked(site);

  for (const [name, workloadOf] of Object.entries({
    Thumbnail: thumbnails,
    'Index page': indexPages,
    'Album page': albumPages,
  })) {
    const ms = await medians(7, {
      usual: latencyOf(await workloadOf(sites[0])),
      large: latencyOf(await workloadOf(sites[1])),
    });
    reportGrowth(name, ms, 'ms', atMost(1.5));
  }

  const owners = [];
  for (const gallery of [usual, large]) {
    owners.push({ url: gallery.url, cookie: await cookieOf(gallery, 'owner', { permissions: ['admin'] }) });
  }
  for (const [name, [small, big], pathOf, target] of [
    ['Index page, rendered anew', sites, () => '/', atMost(1.5)],
    ['Album page, rendered anew', sites, ({ albums }) => `/album/${albums[0].id}/`, atMost(1.5)],
    ["The admin's overview", owners, () => '/admin/', atMost(1.5)],
    ["The admin's list of all photos", owners, () => '/admin/photos/', atMost(1.5)],
  ]) {
    const measures = { usual: firstViewOf(small, pathOf(small)), large: firstViewOf(big, pathOf(big)) };
    reportGrowth(name, await medians(101, measures), 'ms', target);
  }
  report('Peak memory, with the decoders', peakMb(large.pid), 'MB', atMost(700));
}
