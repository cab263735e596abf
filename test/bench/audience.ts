import { eachOf } from './load.js';

// The same rules as peers/myks_site/audience.py.
export const isShared = (index) => index % 5 < 3;
const HIDDEN_AN_ALBUM = 2;
/** However large the library, the viewer visits this many albums, spread over it, and ten photos of each. */
const VISITED_ALBUMS = 300;
const VISITED_PHOTOS = 10;

/** Oldest first. */
export async function allAlbums({ admin }) {
  const albums = [];
  for (let page = 1; ; page++) {
    const answer = await admin.api('GET', `/albums?pageSize=1000&page=${page}`);
    albums.push(...answer.albums);
    if (albums.length >= answer.total) return albums.reverse();
  }
}

async function firstPhotoIds({ admin }, album, count) {
  return (await admin.api('GET', `/albums/${album.id}/photos?pageSize=${count}`)).photos.map(({ id }) => id);
}

/** Shares 60% of the albums with the group `family`, and hides two photos of every album. */
export async function shareLibrary(gallery) {
  const albums = await allAlbums(gallery);
  const hidden = await eachOf(albums, (album) => firstPhotoIds(gallery, album, HIDDEN_AN_ALBUM));
  const shared = albums.filter((_, index) => isShared(index)).map(({ id }) => id);
  await gallery.admin.api('PUT', '/groups/family', {});
  await gallery.admin.api('POST', '/policies', {
    target: 'album',
    ids: shared,
    policy: { groups: ['family'] },
  });
  await gallery.admin.api('POST', '/policies', { target: 'photo', ids: hidden.flat(), policy: {} });
}

export async function cookieOf(gallery, name, user) {
  const visitor = await gallery.signIn(name, user);
  // The index sets a cookie, which a browser would send from then on.
  await visitor.status('/');
  return Array.from(visitor.cookies, (pair) => pair.join('=')).join('; ');
}

/** Signs a member of the group in, and gives the site as workloads.ts takes it. */
export async function viewerSite(gallery) {
  const all = await allAlbums(gallery);
  const shared = all.filter((_, index) => isShared(index));
  const step = Math.ceil(shared.length / VISITED_ALBUMS);
  const albums = await eachOf(
    shared.filter((_, index) => index % step === 0),
    async (album) => {
      const ids = await firstPhotoIds(gallery, album, HIDDEN_AN_ALBUM + VISITED_PHOTOS);
      return { id: album.id, hiddenIds: ids.slice(0, HIDDEN_AN_ALBUM), photoIds: ids.slice(HIDDEN_AN_ALBUM) };
    },
  );
  return {
    url: gallery.url,
    cookie: await cookieOf(gallery, 'relative', { groups: ['family'] }),
    albums,
    closedAlbumId: all.findLast((_, index) => !isShared(index)).id,
  };
}
