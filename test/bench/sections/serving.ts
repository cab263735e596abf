import { viewerSite } from '../audience.js';
import { atLeast, medians, report } from '../figures.js';
import { library } from '../libraries.js';
import { eachOf, load } from '../load.js';
import { barePeer } from '../peers/bare.js';
import { myksPeer } from '../peers/myks.js';
import { scratchFolder, timed } from '../run.js';
import { startScanned } from '../vitrine.js';
import {
  albumPages,
  assertAccessChecked,
  fetchAnew,
  indexPages,
  thumbnailRedirects,
  thumbnails,
} from '../workloads.js';

const ROUNDS = 3;
/** Few enough connections, for long enough, that what is still queued at the end costs myks-gallery little. */
const MYKS_LOAD = { connections: 3, seconds: 5 };

/** Requests a second, for each workload. A first round warms the compilers, and is not counted. */
async function rates(workloads) {
  const measures = Object.entries(workloads).map(([name, work]) => [
    name,
    async () => (await load(work, name === 'myks' ? MYKS_LOAD : {})).rate,
  ]);
  for (const [name, measure] of measures) if (name !== 'myks') await measure();
  return medians(ROUNDS, Object.fromEntries(measures));
}

async function unseenRate(work, round) {
  const unseen = Array.from({ length: 300 }, (_, n) => work.paths[n % work.paths.length]);
  const ms = await timed(() => eachOf(unseen, (path, n) => fetchAnew(work, path, `${round}-${n}`)));
  return (unseen.length / ms) * 1000;
}

export async function serving() {
  const photos = await library('usual');
  const cache = scratchFolder();
  const [peer, bare] = [await myksPeer(photos.root), await barePeer(cache)];
  await peer.scan();
  await peer.start();
  const gallery = await startScanned(photos, { env: { GALLERY_CACHE_STORAGE: cache }, peers: [peer, bare] });
  const [ours, myks] = [await viewerSite(gallery), await peer.site('viewer')];
  for (const site of [ours, myks]) await assertAccessChecked(site);

  const warm = await thumbnails(ours);
  await bare.start();
  const thumbs = await rates({
    myks: await thumbnailRedirects(myks),
    bare: await thumbnails({ ...ours, url: bare.url }),
    ours: warm,
  });
  report('Warm thumbnails: myks-gallery, the redirect alone', thumbs.myks, '/s');
  report('Warm thumbnails: the bare server, with bytes', thumbs.bare, '/s');
  report('Warm thumbnails: Vitrine, with bytes', thumbs.ours, '/s');
  report('  against myks-gallery', thumbs.ours / thumbs.myks, 'times', atLeast(15));
  report('  against the bare server', thumbs.ours / thumbs.bare, 'times', atLeast(0.5));

  for (const [name, pagesOf, times] of [
    ['Index pages', indexPages, 150],
    ['Album pages', albumPages, 15],
  ]) {
    const workloads = { myks: await pagesOf(myks), ours: await pagesOf(ours) };
    const pages = await rates(workloads);
    const { unseen } = await medians(3, { unseen: (round) => unseenRate(workloads.ours, round) });
    report(`${name}: myks-gallery`, pages.myks, '/s');
    report(`${name}: Vitrine`, pages.ours, '/s');
    report('  against myks-gallery', pages.ours / pages.myks, 'times', atLeast(times));
    report('  when each is rendered anew', unseen, '/s');
  }
}
