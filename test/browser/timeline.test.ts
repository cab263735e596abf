import { axeViolations, describeWithBrowser } from '../support/browser.js';
import { phonePhoto } from '../support/located-photos.js';
import { layoutShift, lightboxAt, lightboxClosed, touch, useVisitorGallery } from './visitor-gallery.js';

/** Seven pages: 50 photos on the 15th of each month, from December 2019 back to September 2017. */
const MONTHS = 28;
const PER_MONTH = 50;

async function files() {
  const found = {};
  for (let n = 0; n < MONTHS * PER_MONTH; n += 1) {
    const time = new Date(Date.UTC(2019, 11 - Math.floor(n / PER_MONTH), 15, 12, -(n % PER_MONTH)));
    const takenAt = time.toISOString().slice(0, 19);
    found[`${takenAt.slice(0, 10)} Month ${takenAt.slice(0, 7)}/n${n}.jpg`] = await phonePhoto({ takenAt });
  }
  return found;
}

describeWithBrowser('the timeline', () => {
  const site = useVisitorGallery(async () => ({ files: await files() }));
  const tile = (page, n) => page.getByRole('link', { name: `n${n}.jpg`, exact: true });
  const monthInView = (page, name) => page.locator('.month-in-view').getByText(name).waitFor();
  const topOf = async (locator) => Math.round((await locator.boundingBox()).y);

  /** Without thumbnails, which would take most of the time. */
  async function open(path, options) {
    const page = await site.open('/robots.txt', options);
    await page.route('**/resized/**', (route) => route.abort());
    await page.goto(site.gallery.url + path);
    return page;
  }

  test('scrolls to the oldest photo and back with few tiles at a time, and a reload keeps the place', async () => {
    const page = await open('/timeline/');
    expect(await layoutShift(page)).toBeLessThan(0.02);
    const most = await page.evaluate(async () => {
      let tiles = 0;
      while (!document.querySelector('[alt="n1399.jpg"]')) {
        scrollTo(0, document.body.scrollHeight);
        await new Promise(requestAnimationFrame);
        tiles = Math.max(tiles, document.querySelectorAll('.tile').length);
      }
      return tiles;
    });
    expect(most).toBeLessThanOrEqual(1000);
    expect(await tile(page, 0).count()).toBe(0);

    await page.evaluate(() => scrollTo(0, 0));
    await tile(page, 0).waitFor();
    await tile(page, 1310).waitFor({ state: 'detached' });
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await tile(page, 1325).evaluate((element) => element.scrollIntoView({ block: 'center' }));
    await page.waitForFunction(
      () => history.state?.top === document.querySelector('.days:last-child').getBoundingClientRect().top,
    );
    const top = await topOf(tile(page, 1325));
    await page.reload();
    await monthInView(page, 'October 2017');
    expect(Math.abs((await topOf(tile(page, 1325))) - top)).toBeLessThanOrEqual(1);
  });

  test('jumps by the list of months, the scrubber and its keys, and goes on to newer photos', async () => {
    const page = await open('/timeline/');
    await page.getByText('Go to a month').locator('..').click();
    await page.getByTitle('March 2018').click();
    await page.waitForURL('**/timeline/?from=2018-03');
    expect(await page.locator('.day h2').first().textContent()).toBe('15 March 2018');

    await page.getByRole('link', { name: 'Newer photos' }).click();
    await page.waitForFunction(() => document.activeElement.firstChild.alt === 'n1049.jpg');
    expect(await topOf(tile(page, 1049))).toBeLessThan(900);

    const rail = await page.getByRole('slider').boundingBox();
    await page.mouse.click(rail.x + 10, rail.y + rail.height - 1);
    await page.waitForURL('**/timeline/?from=2017-09');
    await page.getByRole('slider').press('PageUp');
    await page.waitForURL('**/timeline/?from=2018-09');
    expect(await page.getByRole('slider').getAttribute('aria-valuetext')).toBe('September 2018');
  });

  test('on a phone a finger drags the scrubber, and nothing breaks the rules of axe', async () => {
    const page = await open('/timeline/?from=2017-10', { screen: 'phone' });
    const { x, y, width, height } = await page.locator('.scrubber-handle').boundingBox();
    await touch(page, [[x + width / 2, y + height / 2]], [[x + width / 2, 843]]);
    await monthInView(page, 'September 2017');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    expect(await axeViolations(page)).toEqual([]);
    await page.locator('.months summary').tap();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await axeViolations(page)).toEqual([]);
  });

  test('the lightbox crosses albums and pages both ways, stops at the newest photo, and leads to the album', async () => {
    const page = await open('/timeline/?from=2019-11');
    await tile(page, 50).click();
    await lightboxAt(page, '15 November 2019');
    await page.keyboard.press('ArrowLeft');
    await lightboxAt(page, '15 December 2019');
    for (let n = 0; n < PER_MONTH + 1; n += 1) await page.keyboard.press('ArrowLeft');
    await page.waitForFunction(() => document.title.startsWith('n0.jpg'));
    await lightboxAt(page, '15 December 2019');
    await page.goBack();
    await lightboxClosed(page);
    await page.waitForFunction(() => document.activeElement.firstChild.alt === 'n0.jpg');

    await tile(page, 249).click();
    await lightboxAt(page, '15 August 2019');
    await page.keyboard.press('ArrowRight');
    await lightboxAt(page, '15 July 2019');
    await page.keyboard.press('i');
    await page.getByRole('link', { name: 'Month 2019-07' }).click();
    await page.getByRole('heading', { name: 'Month 2019-07' }).waitFor();
  });

  test('offers the plain link when the next page cannot be had, and works by links without JavaScript', async () => {
    const page = await open('/timeline/');
    await page.route('**/timeline/?cursor=*', (route) => route.abort());
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await page.getByRole('link', { name: 'Older photos' }).waitFor();

    const plain = await open('/timeline/', { screen: 'phone', javaScriptEnabled: false });
    await plain.locator('.months summary').tap();
    await plain.getByTitle('June 2019').tap();
    await plain.waitForURL('**/timeline/?from=2019-06');
    await plain.getByRole('link', { name: 'Older photos' }).tap();
    await tile(plain, 500).waitFor();
  });
});
