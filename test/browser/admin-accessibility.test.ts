import { ADMIN_ROUTES } from '../../services/gateway/admin/table.js';
import { adminTour, furnish } from '../support/admin-tour.js';
import { axeViolations, describeWithBrowser, SCREENS, startBrowser } from '../support/browser.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

const STOPS = Object.keys(adminTour({ album: {}, photo: {} }));

test('the tour stops at every admin page', () => {
  const pages = ADMIN_ROUTES.filter(({ method }) => method === 'GET').map(({ path }) => path);
  expect(STOPS).toEqual(expect.arrayContaining(pages));
});

describeWithBrowser('admin pages', () => {
  let gallery, browser, page, tour;
  beforeAll(async () => {
    const long = `2021_03_04_${'Long'.repeat(30)}/${'long'.repeat(30)}.jpg`;
    const files = await jpegs([
      'Trips/Trip/a.jpg',
      'Trips/Trip/b.jpg',
      'Trips/Trip/c.jpg',
      'Trips/own.jpg',
      'Trips/Coast/Day 1/g.jpg',
      `Trips/a/b/c/d/e/f/${'Wide'.repeat(30)}/h/i.jpg`,
      'Work/Talks/j.jpg',
      'Work/Stays/k.jpg',
      'Feast/d.jpg',
      'Feast/e.jpg',
      'Gone/Away/f.jpg',
      long,
    ]);
    [gallery, browser] = await Promise.all([
      startStandalone({ files: { ...files, 'Trips/Trip/empty.jpg': '' } }),
      startBrowser(),
    ]);
    await gallery.scan();
    const { collections } = await gallery.admin.api('GET', '/collections');
    for (const [name, policy] of Object.entries({ Work: {}, Trips: { users: ['admin'] } }))
      await gallery.admin.api(
        'PUT',
        `/collections/${collections.find((each) => each.name === name).id}/policy`,
        policy,
      );
    // An album that leaves a closed collection for a shared one waits for review.
    await gallery.library.move('Work/Talks', 'Trips/Talks');
    await gallery.library.remove('Gone');
    await gallery.scan();
    tour = adminTour(await furnish(gallery));
    page = await browser.open(gallery.url, { as: await gallery.signIn('owner', { permissions: ['admin'] }) });
  });
  afterAll(async () => {
    try {
      await browser?.closePages();
    } finally {
      await Promise.all([browser?.stop(), gallery?.stop()]);
    }
  });

  test.each(STOPS)(
    '%s meets WCAG 2.2 AA and fits the screen, at both widths and in both schemes',
    async (stop) => {
      const [route, ...steps] = tour[stop];
      await page.goto(`${gallery.url}/admin${route}`);
      for (const step of steps) {
        await step(page);
        await page.waitForLoadState();
      }
      await page.locator('.admin h1').waitFor();
      for (const { viewport } of Object.values(SCREENS)) {
        await page.setViewportSize(viewport);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(
          viewport.width,
        );
        for (const colorScheme of ['light', 'dark']) {
          await page.emulateMedia({ colorScheme });
          expect(await axeViolations(page)).toEqual([]);
        }
      }
    },
  );
});
