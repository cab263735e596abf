import { atMost, medians, report, reportGrowth } from '../figures.js';
import { fillPageCache, library } from '../libraries.js';
import { myksPeer } from '../peers/myks.js';
import { firstScan, renderingEnded, unchangedScan } from '../scanning.js';
import { diskReadMb, peakMb } from '../usage.js';
import { keepData, startVitrine } from '../vitrine.js';

async function scanWithVitrine(photos) {
  fillPageCache(photos);
  const gallery = await startVitrine(photos.root);
  const { seconds: first, visibleSeconds: visible } = await firstScan(gallery, photos);
  await renderingEnded(gallery);
  const { unchanged } = await medians(3, { unchanged: () => unchangedScan(gallery, photos) });
  const [peak, disk] = [peakMb(gallery.pid), diskReadMb(gallery.pid)];
  await keepData(photos, () => gallery);
  await gallery.stop();
  return { first, visible, unchanged, peak, disk };
}

async function scanWithMyks(photos) {
  const peer = await myksPeer(photos.root);
  return { first: await peer.scan(), ...(await medians(3, { unchanged: peer.scan })) };
}

export async function scans() {
  const photos = await library('usual');
  const { ours, myks } = await medians(3, {
    myks: () => scanWithMyks(photos),
    ours: () => scanWithVitrine(photos),
  });
  report('First scan: myks-gallery', myks.first, 's');
  report('First scan: Vitrine, with metadata', ours.first, 's');
  report('  against myks-gallery', ours.first / myks.first, 'times', atMost(1.2));
  report('  first albums visible after', ours.visible, 's', atMost(2));
  report('Scan with nothing changed: myks-gallery', myks.unchanged, 's');
  report('Scan with nothing changed: Vitrine', ours.unchanged, 's');
  report('  against myks-gallery', ours.unchanged / myks.unchanged, 'times', atMost(0.7));
}

export async function millionScans() {
  const [small, large] = [await library('usual'), await library('million')];
  const { usual, million } = await medians(3, {
    usual: () => scanWithVitrine(small),
    million: () => scanWithVitrine(large),
  });
  for (const [name, key] of [
    ['First scan', 'first'],
    ['Scan with nothing changed', 'unchanged'],
  ]) {
    reportGrowth(name, { usual: usual[key], large: million[key] }, 's', atMost(10));
  }
  report('First albums of 1,000,000 photos visible after', million.visible, 's', atMost(2));
  report('Read from disk: much here means that the page cache is too small', million.disk, 'MB');
  report('Peak memory over these scans', million.peak, 'MB', atMost(700));
}
