import { linkedIds } from '../../support/myks.js';
import { formOf, idsOf, PHOTO_ROUTES, sortedIds } from './visit.js';

const CONTEXT_NAMES = 3;

const breadcrumbsIn = (html) =>
  linkedIds(/<nav class="breadcrumbs".*?<\/nav>/s.exec(html)?.[0] ?? '', 'collection');

/** A folder that is both an album and a collection is not above itself. */
const breadcrumbsOf = ({ above }, album) => above(album).filter((collection) => collection.album !== album);

export async function checkIndex(visit) {
  const { agree, open, listed, visible } = visit;
  const { albums, total } = await visit.api('/albums');
  agree(
    '/albums',
    [total, albums.map(({ id, photoCount, collectionId }) => [id, photoCount, collectionId])],
    [
      open.length,
      open.map((album) => [album.id, visible(album).length, visit.above(album).at(-1)?.id ?? null]),
    ],
  );
  const own = await visit.page('/?hide_public');
  if (listed.length > 0) agree('/?hide_public', linkedIds(own, 'album'), idsOf(listed));
  const index = await visit.page('/?show_public');
  agree('/', linkedIds(index, 'album'), idsOf(open));
  agree('/', linkedIds(index, PHOTO_ROUTES).sort(), sortedIds(visit.findable));
  agree(
    'the contexts on the index',
    index.match(/Shelf\w+/g) ?? [],
    open.flatMap((album) => breadcrumbsOf(visit, album).slice(-CONTEXT_NAMES)).map(({ name }) => name),
  );
  if (open.length > 0)
    agree(
      '/latest/',
      (await visit.visitor.request('/latest/')).headers.get('location'),
      `/album/${open[0].id}/`,
    );
  await visit.page('/feed/');
}

export async function checkAlbum(visit, album) {
  const { agree } = visit;
  const [path, api, archive] = [`/album/${album.id}/`, `/albums/${album.id}`, `/export/${album.id}/`];
  if (!visit.open.includes(album))
    return visit.unknown(path, archive, `/api/v1${api}`, `/api/v1${api}/photos`);
  const visible = visit.visible(album);
  const html = await visit.page(path);
  // The page of a folder that is both has the previews of its albums too.
  const inner =
    album.parent?.album === album ? visit.albumsBelow(album.parent).filter((each) => each !== album) : [];
  const previews = idsOf(inner.flatMap(visit.visible));
  agree(
    path,
    linkedIds(html, 'photo').filter((id) => !previews.includes(id)),
    idsOf(visible),
  );
  agree(path, breadcrumbsIn(html), idsOf(breadcrumbsOf(visit, album)));
  await visit.links(`/year/${album.year}/?show_public`, 'album', [album]);
  agree(api, idsOf((await visit.api(`${api}/photos`)).photos), idsOf(visible));
  return visit.archive(archive, visible, ({ filename }) => filename);
}

export async function checkPhoto(visit, photo) {
  const { agree } = visit;
  const { id, album } = photo;
  const { sees, locates, original } = visit.rights(photo);
  const [path, thumbnail, file] = [`/photo/${id}/`, `/resized/thumb/${id}/`, `/original/${id}/`];
  if (!sees) return visit.unknown(path, thumbnail, file, `/api/v1/photos/${id}`);
  const [html, answer, { body }] = await Promise.all([
    visit.page(path),
    visit.api(`/photos/${id}`),
    visit.ask(file, original === 'none' ? 404 : 200),
    visit.ask(thumbnail, 200),
  ]);
  if (original !== 'none') agree(file, formOf(body, photo), original);
  const opens = visit.open.includes(album);
  agree(
    `/photos/${id}`,
    [answer.albumId, answer.download, answer.place?.town, answer.position?.latitude.toFixed(3)],
    [
      opens ? album.id : null,
      original !== 'none',
      ...(locates ? [photo.town, String(photo.latitude)] : [undefined, undefined]),
    ],
  );
  agree(path, html.includes(photo.town), locates);
  if (!opens)
    return agree(path, [linkedIds(html, PHOTO_ROUTES), html.match(/(Shelf|Folio)\w+/g)], [[id], null]);
  return agree(path, breadcrumbsIn(html), idsOf(breadcrumbsOf(visit, album)));
}

function describeCollection(visit, collection) {
  const { id, name, description, album, cover } = collection;
  const albums = visit.albumsBelow(collection);
  const photos = albums.flatMap(visit.visible);
  return {
    ...{ id, name, description, albumCount: albums.length, photoCount: photos.length },
    parentId: visit.above(collection).at(-1)?.id ?? null,
    albumId: albums.includes(album) ? album.id : null,
    coverPhotoId: photos.includes(cover) ? cover.id : null,
  };
}

export async function checkCollections(visit) {
  const { known } = visit;
  const byId = (a, b) => a.id - b.id;
  const { collections, total } = await visit.api('/collections');
  visit.agree(
    '/collections',
    [total, collections.sort(byId)],
    [known.length, known.map((each) => describeCollection(visit, each)).sort(byId)],
  );
  const top = known.filter((each) => visit.above(each).length === 0);
  visit.agree(
    '/collections/',
    linkedIds(await visit.page('/collections/?show_public'), 'collection').sort(),
    sortedIds(top),
  );
}

export async function checkCollection(visit, collection) {
  const { agree, above } = visit;
  const { id } = collection;
  const [path, archive] = [`/collection/${id}/`, `/export/collection/${id}/`];
  if (!visit.known.includes(collection))
    return visit.unknown(path, `${path}download/`, archive, `/api/v1/collections/${id}`);
  agree(`/collections/${id}`, await visit.api(`/collections/${id}`), describeCollection(visit, collection));

  const html = await visit.page(`${path}?show_public`);
  const inside = (folders) =>
    folders.filter((each) => each.parent === collection && each !== collection.album);
  const besides = (route, ...others) =>
    linkedIds(html, route).filter((each) => !idsOf(others).includes(each));
  agree(path, breadcrumbsIn(html), idsOf(above(collection)));
  agree(path, besides('collection', collection, ...above(collection)).sort(), sortedIds(inside(visit.known)));
  agree(path, besides('album', collection.album), idsOf(inside(visit.open)));

  return visit.archive(
    archive,
    visit.albumsBelow(collection).flatMap(visit.visible),
    ({ album, filename }) => {
      const folders = album.parent.album === album ? above(album) : [...above(album), album];
      return [...folders.slice(folders.indexOf(collection) + 1).map(({ name }) => name), filename].join('/');
    },
  );
}
