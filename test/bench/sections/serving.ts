import { viewerSite } from '../audience.js';
import { atLeast, median, medians, report } from '../figures.js';
import { fetchOnce, settledGallery } from '../first-views.js';
import { library } from '../libraries.js';
import { load } from '../load.js';
import { myksPeer } from '../peers/myks.js';
import { startScanned } from '../vitrine.js';
import { albumPages, assertAccessChecked, indexPages, thumbnailRedirects, thumbnails } from '../workloads.js';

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

/** The gateway keeps rendered pages by address, so a mark that it has not seen has the page rendered anew. */
async function unseenRate(gallery, { paths, cookie }, round) {
  const visits = Array.from({ length: 300 }, (_, n) => {
    const path = paths[n % paths.length];
    return { cookie, path: `${path}${path.includes('?') ? '&' : '?'}unseen=${round}-${n}` };
  });
  return (await fetchOnce(gallery, visits)).rate;
}

async function keptPages(settled, myks) {
  const gallery = await settled.start();
  const ours = settled.siteOf(gallery);
  await assertAccessChecked(ours);
  for (const [name, pagesOf, times] of [
    ['Index pages', indexPages, 150],
    ['Album pages', albumPages, 15],
  ]) {
    const pages = await rates({ myks: await pagesOf(myks), ours: await pagesOf(ours) });
    report(`${name}: myks-gallery`, pages.myks, '/s');
    report(`${name}: Vitrine, to a viewer who has had them`, pages.ours, '/s');
    report('  against myks-gallery', pages.ours / pages.myks, 'times', atLeast(times));
  }
  const index = await indexPages(ours);
  const { unseen } = await medians(ROUNDS, { unseen: (round) => unseenRate(gallery, index, round) });
  report('Index pages: Vitrine, when each is rendered anew', unseen, '/s');
  await gallery.stop();
}

/** An album is unopened only once after a start, so each round starts the gallery anew. */
async function firstViews(settled, myks) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const gallery = await settled.start();
    const ours = await settled.firstViews(gallery);
    rounds.push({ ...ours, myks: await load(await albumPages(myks), MYKS_LOAD) });
    await gallery.stop();
  }
  const middle = (name, figure) => median(rounds.map((round) => round[name][figure]));
  report('First view of an album: myks-gallery', middle('myks', 'rate'), '/s');
  for (const [name, words] of [
    ['unopened', 'that nobody has opened since the start'],
    ['opened', 'that another viewer has opened'],
  ]) {
    report(`First view of an album ${words}`, middle(name, 'rate'), '/s');
    report('  against myks-gallery', middle(name, 'rate') / middle('myks', 'rate'), 'times', atLeast(6));
    report('  processor time for each', middle(name, 'cpuMs'), 'ms');
  }
}

export async function serving() {
  const photos = await library('usual');
  const peer = await myksPeer(photos.root);
  await peer.scan();
  await peer.start();
  const gallery = await startScanned(photos, { peers: [peer] });
  const [ours, myks] = [await viewerSite(gallery), await peer.site('viewer')];
  for (const site of [ours, myks]) await assertAccessChecked(site);

  const thumbs = await rates({ myks: await thumbnailRedirects(myks), ours: await thumbnails(ours) });
  report('Warm thumbnails: myks-gallery, the redirect alone', thumbs.myks, '/s');
  report('Warm thumbnails: Vitrine, with bytes', thumbs.ours, '/s');
  report('  against myks-gallery', thumbs.ours / thumbs.myks, 'times', atLeast(15));

  await gallery.stop();
  const settled = await settledGallery(photos, [peer]);
  await keptPages(settled, myks);
  await firstViews(settled, myks);
}
