import { startBrowser } from '../support/browser.js';
import { jpeg } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

export const SHAPES = [
  [1800, 1200],
  [900, 1200],
  [1600, 900],
  [1000, 1000],
  [1600, 1200],
  [2400, 800],
];

const pad = (number) => String(number).padStart(3, '0');

/** `count` photos in a folder, named 001.jpg and on. They go through `shapes`, and the first has a caption. */
export async function photosIn(folder, count, shapes = SHAPES) {
  const files = {};
  for (let n = 0; n < count; n += 1) {
    const [width, height] = shapes[n % shapes.length];
    const caption = n === 0 ? 'The harbour at dawn' : '';
    const takenAt = `${folder.slice(0, 10)}T09:30:00`;
    files[`${folder}/${pad(n + 1)}.jpg`] = await jpeg({ width, height, caption, takenAt });
  }
  return files;
}

/** For one file of tests: a browser, and a gallery all of whose albums the user `relative` sees. */
export function useVisitorGallery(makeOptions) {
  const site = {
    open: (path, options) => site.browser.open(site.gallery.url + path, { as: site.relative, ...options }),
  };
  beforeAll(async () => {
    site.gallery = await startStandalone(await makeOptions());
    site.browser = await startBrowser();
    await site.gallery.scan();
    site.relative = await site.gallery.signIn('relative');
    for (const { id } of (await site.gallery.admin.api('GET', '/albums?pageSize=1000')).albums) {
      await site.gallery.admin.api('PUT', `/albums/${id}/policy`, { users: ['relative'] });
    }
  });
  afterEach(() => site.browser?.closePages());
  afterAll(() => Promise.all([site.browser?.stop(), site.gallery?.stop()]));
  return site;
}

/** Waits until the lightbox shows this position, and takes keys. */
export async function lightboxAt(page, counter) {
  await page.locator('html.covered .counter').getByText(counter, { exact: true }).waitFor();
}

export const lightboxClosed = (page) => page.locator('.pswp').waitFor({ state: 'detached' });

/** The sum of all layout shifts since the page began to load, which is never less than its CLS. */
export function layoutShift(page) {
  return page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const observer = new PerformanceObserver(() => undefined);
    observer.observe({ type: 'layout-shift', buffered: true });
    return observer.takeRecords().reduce((sum, shift) => sum + shift.value, 0);
  });
}

/** Puts fingers down at `from` and moves them to `to`. Each is a list of `[x, y]`. */
export async function touch(page, from, to) {
  const session = await page.context().newCDPSession(page);
  const send = (type, part) =>
    session.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: from.map(([x, y], id) => ({
        id,
        x: x + (to[id][0] - x) * part,
        y: y + (to[id][1] - y) * part,
      })),
    });
  await send('touchStart', 0);
  for (let step = 1; step <= 8; step += 1) {
    await send('touchMove', step / 8);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}
