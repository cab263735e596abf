import assert from 'node:assert/strict';
import sharp from 'sharp';
import { PHOTOS_AN_ALBUM } from './libraries.js';
import { eachOf, workload } from './load.js';

// A `site` is `{ url, cookie, albums }`. Its albums are those of the viewer's that are visited, each with
// `photoIds`, some that are visible, and `hiddenIds`. `closedAlbumId` is one that the viewer may not open.

const INDEX_PAGES = 15;
const ALBUMS_A_PAGE = 20;

function idsIn(page, route) {
  return new Set(
    Array.from(page.toString().matchAll(new RegExp(`href="/${route}/(\\d+)/"`, 'g')), ([, id]) => +id),
  );
}

export async function assertRendition(bytes, width, height) {
  const found = await sharp(bytes).metadata();
  assert.deepEqual([found.format, found.width, found.height], ['jpeg', width, height]);
}

/** Speed counts only on a site that refuses what it must. */
export async function assertAccessChecked({ url, cookie, albums, closedAlbumId }) {
  const refused = [
    [`/album/${closedAlbumId}/`, cookie],
    ...albums
      .slice(0, 20)
      .flatMap(({ photoIds, hiddenIds }) => [
        [`/resized/thumb/${photoIds[0]}/`, ''],
        ...hiddenIds.map((id) => [`/resized/thumb/${id}/`, cookie]),
      ]),
  ];
  await eachOf(refused, async ([path, cookie]) => {
    const response = await fetch(url + path, { headers: { cookie }, redirect: 'manual' });
    await response.arrayBuffer();
    assert.equal(response.status, 404, `${url}${path} was not refused`);
  });
}

const thumbnailPaths = ({ albums }) =>
  albums.flatMap(({ photoIds }) => photoIds.map((id) => `/resized/thumb/${id}/`));

export function thumbnails(site) {
  return workload(site, thumbnailPaths(site), (body) => assertRendition(body, 128, 128));
}

/** myks-gallery answers with the thumbnail's address. Only this check follows it. */
export function thumbnailRedirects(site) {
  const follow = async (_body, _index, { headers }) =>
    assertRendition(await (await fetch(site.url + headers.get('location'))).arrayBuffer(), 128, 128);
  return workload(site, thumbnailPaths(site), follow, 302);
}

export function indexPages(site) {
  const count = Math.min(INDEX_PAGES, Math.floor(site.albums.length / ALBUMS_A_PAGE));
  const paths = Array.from({ length: count }, (_, page) => (page === 0 ? '/' : `/?page=${page + 1}`));
  return workload(site, paths, (page) => {
    const shown = idsIn(page, 'album');
    assert.equal(shown.size, ALBUMS_A_PAGE);
    assert.ok(!shown.has(site.closedAlbumId));
  });
}

export function assertAlbumPage(page, { photoIds, hiddenIds }) {
  const shown = idsIn(page, 'photo');
  assert.equal(shown.size, PHOTOS_AN_ALBUM - hiddenIds.length);
  assert.ok(photoIds.every((id) => shown.has(id)) && !hiddenIds.some((id) => shown.has(id)));
}

export function albumPages(site) {
  const paths = site.albums.map(({ id }) => `/album/${id}/`);
  return workload(site, paths, (page, index) => assertAlbumPage(page, site.albums[index]));
}

/** The gateway keeps rendered pages by address, so a `mark` that it has not seen has the page rendered anew. */
export async function fetchAnew({ url, cookie }, path, mark) {
  const address = new URL(path, url);
  address.searchParams.set('unseen', mark);
  const response = await fetch(address, { headers: { cookie } });
  assert.ok(response.ok && (await response.text()).endsWith('</html>'), `${address} failed`);
}
