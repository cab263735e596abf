import { viewerSite } from '../audience.js';
import { atMost, medians, report } from '../figures.js';
import { library } from '../libraries.js';
import { load } from '../load.js';
import { peakMb } from '../usage.js';
import { startScanned } from '../vitrine.js';
import { albumPages, assertAccessChecked, indexPages, thumbnails } from '../workloads.js';

/** One connection, so that no request waits for another. */
const latencyOf = (work) => async () => (await load(work, { seconds: 1, connections: 1 })).medianMs;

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
    report(`${name}: 100,000 photos`, ms.usual, 'ms');
    report(`${name}: 1,000,000 photos`, ms.large, 'ms');
    report('  against 100,000', ms.large / ms.usual, 'times', atMost(1.5));
  }
  report('Peak memory, with the decoders', peakMb(large.pid), 'MB', atMost(1000));
}
