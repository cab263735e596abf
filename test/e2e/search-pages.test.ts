import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

const keys = (folder, count) => Array.from({ length: count }, (_, index) => `${folder}/${index + 1}.jpg`);

let gallery;
afterAll(() => gallery?.stop());

test('a search is cut into pages after hidden photos are left out, in the order of the albums', async () => {
  const folders = { '2020-01-01 Box 10': 150, '2020-01-01 Box 2': 60, '2021-01-01 Private': 3 };
  const all = Object.entries(folders).flatMap(([folder, count]) => keys(folder, count));
  gallery = await startStandalone({ files: await jpegs(all, { caption: 'A grey heron' }) });
  await gallery.scan();
  const albums = await Promise.all(Object.keys(folders).slice(0, 2).map(gallery.album));
  const [hidden, ...visible] = albums.flatMap(({ photos }) => Object.values(photos).map(({ id }) => id));
  for (const { id } of albums) await gallery.admin.api('PUT', `/albums/${id}/policy`, { public: true });
  await gallery.admin.api('PUT', `/photos/${hidden}/policy`, {});

  const stranger = gallery.stranger();
  const page = (number) => stranger.text(`/?q=HERO&photo_page=${number}`);
  const idsOn = (html) => Array.from(html.matchAll(/href="\/photo\/(\d+)\//g), ([, id]) => Number(id));
  expect(await page(1)).toContain('209 photos');
  expect(idsOn(await page(1))).toEqual(visible.slice(0, 200));
  expect(idsOn(await page(2))).toEqual(visible.slice(200));
  expect(idsOn(await page('last'))).toEqual(visible.slice(200));
  for (const absent of ['3', '0', '1.5', 'x', '1e30']) {
    expect(await stranger.status(`/?q=hero&photo_page=${absent}`)).toBe(404);
  }
  for (const nothing of ['%00', '%CC%81'])
    expect(await stranger.text(`/?q=${nothing}`)).toContain('Nothing found');
});
