import { languageNames } from '../../services/i18n/catalogues.js';
import { axeViolations, describeWithBrowser } from '../support/browser.js';
import { photosIn, useVisitorGallery } from './visitor-gallery.js';

const HARBOUR = '2023-06-01 Harbour';

const languageOf = (html) => /<html lang="([^"]+)"/.exec(html)[1];

describeWithBrowser('the language menu', () => {
  const site = useVisitorGallery(async () => ({ files: await photosIn(HARBOUR, 2, [[300, 200]]) }));

  const choose = (visitor, path, language, headers = {}) =>
    visitor.request(`${path}?choose-language`, {
      method: 'POST',
      body: new URLSearchParams({ language }),
      headers,
    });

  async function pick(page, name) {
    await page.locator('.languages summary').click();
    await page.getByRole('button', { name }).click();
    await page.locator('.languages summary', { hasText: name }).waitFor();
  }

  test('without JavaScript it returns to the same page, and the choice holds on the next', async () => {
    const page = await site.open('/?q=harbour', { screen: 'phone', javaScriptEnabled: false });
    await pick(page, 'Français');
    expect(page.url()).toBe(`${site.gallery.url}/?q=harbour`);
    expect(await page.title()).toMatch(/^Résultats pour/);
    await page.goto(`${site.gallery.url}/year/2023/`);
    expect(await page.title()).toMatch(/^Albums de 2023/);
    const cookie = (await page.context().cookies()).find(({ name }) => name === 'vitrine_language');
    expect(cookie.expires * 1000).toBeGreaterThan(Date.now() + 365 * 24 * 3600_000);
  });

  test("on a link's page it keeps the link unused, and its token out of the page", async () => {
    const { url } = await site.gallery.admin.api('POST', '/users/relative/links', {});
    const page = await site.browser.open(url, { screen: 'phone' });
    await pick(page, 'Français');
    expect(page.url()).toBe(url);
    expect(await page.content()).not.toContain(url.split('/').at(-1));
    await page.locator('.languages summary').click();
    expect(await page.locator('.languages button').allTextContents()).toEqual([...languageNames().values()]);
    expect(await axeViolations(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'Voir les photos' }).click();
    await page.getByText('1 juin 2023').waitFor();
  });

  test("on a sign-in code's page it keeps the code, unused", async () => {
    const address = (await site.relative.post('/auth/code')).headers.get('location');
    const page = await site.open(address, { as: undefined });
    await pick(page, 'Polski');
    expect(page.url()).toBe(site.gallery.url + address);
    await page.getByRole('button', { name: 'Zobacz zdjęcia' }).click();
    await page.getByText('1 czerwca 2023 · 2 zdjęcia').waitFor();
  });

  test('it works on a 404, which stays the same at every address', async () => {
    const { id, photos } = await site.gallery.album(HARBOUR);
    const pages = new Set();
    for (const path of [`/album/${id}/`, '/album/999/', `/original/${photos['001.jpg'].id}/`, '/nothing']) {
      const stranger = site.gallery.stranger();
      const answer = await choose(stranger, path, 'fr');
      expect([answer.status, answer.headers.get('location')]).toEqual([303, path]);
      pages.add(await stranger.text(path));
    }
    expect([...pages].map(languageOf)).toEqual(['fr']);
  });

  test('a kept page goes only to those who read its language, and dates keep their region', async () => {
    const [chooser, other] = [site.gallery.stranger(), site.gallery.stranger()];
    const headers = { 'accept-language': 'fr, en-GB;q=0.5' };
    await choose(chooser, '/', 'en');
    for (const [visitor, language] of [
      [other, 'fr'],
      [chooser, 'en'],
      [other, 'fr'],
    ]) {
      const answer = await visitor.request('/', { headers });
      expect(answer.headers.get('vary')).toMatch(/Accept-Language, Cookie/);
      expect(languageOf(await answer.text())).toBe(language);
    }
    chooser.cookies.set('vitrine_session', site.relative.cookies.get('vitrine_session'));
    expect(await chooser.text('/', { headers })).toContain('1 June 2023');
  });

  test('the admin UI is whole in English where the gallery is German, in the Share dialog too', async () => {
    const { id } = await site.gallery.album(HARBOUR);
    const as = await site.gallery.signIn('owner', { permissions: ['admin'] });
    const page = await site.open(`/album/${id}/`, { as, locale: 'de-DE' });
    await page.getByRole('link', { name: 'Teilen' }).click();
    await page.locator('dialog #share:lang(en)').waitFor();
    const admin = (language) => as.text(`/admin/albums/${id}/`, { headers: { 'accept-language': language } });
    expect(await admin('de')).toBe(await admin('en'));
  });

  test.each(['de', 'ja'])('in %s an album and its selection are no wider than a phone', async (locale) => {
    const { id } = await site.gallery.album(HARBOUR);
    const page = await site.open(`/album/${id}/`, { screen: 'phone', deviceScaleFactor: 1, locale });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    expect(await width()).toBe(390);
    await page.goto(`${page.url()}select/`);
    expect(await width()).toBe(390);
  });

  test('it leads to no other site, and takes no choice from one', async () => {
    const visitor = site.gallery.stranger();
    const elsewhere = await choose(visitor, '/', 'fr', { origin: 'https://elsewhere.example' });
    expect([elsewhere.status, visitor.cookies.size]).toEqual([403, 0]);
    expect((await choose(visitor, '//elsewhere.example/', 'fr')).headers.get('location')).toBe('/');
  });

  test('a language that the gallery lacks is refused, and ignored in a cookie', async () => {
    const visitor = site.gallery.stranger();
    expect([(await choose(visitor, '/', '../fr')).status, visitor.cookies.size]).toEqual([400, 0]);
    visitor.cookies.set('vitrine_language', 'tlh');
    expect(languageOf(await visitor.text('/', { headers: { 'accept-language': 'fr' } }))).toBe('fr');
  });
});
