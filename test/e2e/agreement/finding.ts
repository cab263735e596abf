import { linkedIds } from '../../support/myks.js';
import { idsOf, PHOTO_ROUTES, sortedIds } from './visit.js';

const LISTS = {
  person: ['/search/people/', 'Person'],
  keyword: ['/search/keywords/', 'Topic'],
  camera: ['/search/cameras/', 'Model'],
};
const ZOOM = 8;

/** An album has its oldest photo first. */
const newestFirst = (photos) =>
  photos.toSorted((a, b) => a.album.index - b.album.index || b.word.localeCompare(a.word));
const textsOf = (rows) => rows.map(({ text }) => text).sort();

export async function checkTimeline(visit) {
  const { agree, open, listed, seen } = visit;
  agree('/timeline', idsOf((await visit.api('/timeline')).photos), idsOf(newestFirst(seen)));
  agree(
    '/timeline/months',
    (await visit.api('/timeline/months')).months.map(({ month, count }) => [month, count]),
    visit.albums
      .map((album) => [`${album.year}-06`, visit.visible(album).length])
      .filter(([, count]) => count > 0),
  );
  const { years } = await visit.api('/timeline/on-this-day?day=2021-06-01');
  agree('/timeline/on-this-day', sortedIds(years.flatMap(({ photos }) => photos)), sortedIds(seen));

  const personal = seen.filter(({ album }) => listed.includes(album) || !open.includes(album));
  if (listed.length > 0) await visit.links('/timeline/?hide_public', 'photo', newestFirst(personal));
  await visit.links('/timeline/?show_public', 'photo', newestFirst(seen));
}

export async function checkSearch(visit) {
  const { agree, open, known, findable } = visit;
  const found = await visit.api('/search?q=sunny');
  agree('/search', [found.total, sortedIds(found.photos)], [findable.length, sortedIds(findable)]);
  await visit.links('/?q=sunny&show_public', 'photo', findable);
  const filled = open.filter((album) => visit.visible(album).length > 0);
  agree('/albums?q=sunny', idsOf((await visit.api('/albums?q=sunny')).albums), idsOf(filled));

  // A collection's name finds nothing that stands alone for this viewer.
  for (const collection of visit.collections) {
    const { collections, albums } = await visit.api(`/search?q=${collection.name}`);
    const { photos } = await visit.api(`/search?q=sunny+${collection.name}`);
    const below = visit.albumsBelow(collection);
    agree(collection.name, idsOf(collections).includes(collection.id), known.includes(collection));
    expect(idsOf(below)).toEqual(expect.arrayContaining(idsOf(albums)));
    agree(collection.name, sortedIds(photos), sortedIds(below.flatMap(visit.visible)));
  }
  await visit.page('/?q=shelf&show_public');

  const suggested = async (q) => {
    await visit.page(`/search/suggestions?q=${q}&show_public`);
    return textsOf((await visit.api(`/search/suggestions?q=${q}&limit=50`)).suggestions);
  };
  agree('suggested albums', await suggested('folio'), open.map(({ name }) => name).sort());
  agree('suggested collections', await suggested('shelf'), known.map(({ name }) => name).sort());
  for (const [kind, [path, prefix]] of Object.entries(LISTS)) {
    const texts = findable.map(({ labels }) => labels[kind]).sort();
    const html = await visit.page(`${path}?show_public`);
    agree(
      path,
      texts.filter((text) => !html.includes(text)),
      [],
    );
    agree(`the labels of ${kind}`, textsOf((await visit.api(`/labels?kind=${kind}`)).labels), texts);
    agree(`the suggestions of ${kind}`, await suggested(prefix), texts);
  }
}

/** A place is found, listed and suggested only through a photo that the viewer may locate. */
export async function checkPlaces(visit) {
  const { agree } = visit;
  const placed = visit.findable.filter((photo) => visit.located.includes(photo));
  const towns = placed.map(({ town }) => town).sort();
  const { labels } = await visit.api('/labels?kind=place');
  agree('the labels of place', textsOf(labels.filter(({ level }) => level === 'town')), towns);
  agree(
    'the covers of places',
    labels.filter(({ coverId }) => !idsOf(placed).includes(coverId)),
    [],
  );
  const html = await visit.page('/search/places/?show_public');
  agree(
    '/search/places/',
    towns.filter((town) => !html.includes(town)),
    [],
  );

  const unplaced = visit.findable.find((photo) => !placed.includes(photo));
  for (const photo of [placed[0], unplaced].filter(Boolean)) {
    const expected = photo === unplaced ? [] : [photo.id];
    const q = encodeURIComponent(photo.town);
    agree(photo.town, idsOf((await visit.api(`/search?q=${q}`)).photos), expected);
    const { suggestions } = await visit.api(`/search/suggestions?q=${q}`);
    agree(photo.town, suggestions.length > 0, expected.length > 0);
  }
}

const inside = ({ south, west, north, east }, photos) =>
  photos.filter(({ latitude, longitude }) =>
    [latitude - south, north - latitude, longitude - west, east - longitude].every((gap) => gap > -1e-4),
  );

/** Each cluster is `[bounds, photoId]`. It shows a photo within its bounds, and together they hold these photos. */
function checkCover({ agree }, path, clusters, photos) {
  agree(path, sortedIds(clusters.flatMap(([bounds]) => inside(bounds, photos))), sortedIds(photos));
  agree(
    path,
    clusters.filter(([bounds, id]) => !idsOf(inside(bounds, photos)).includes(id)),
    [],
  );
}

/** `within` is the query that names an album or a collection, and `photos` are those in it. */
async function checkClusters(visit, within, photos) {
  const path = `/map?zoom=${ZOOM}&${within}`;
  const located = photos.filter((photo) => visit.located.includes(photo));
  const { clusters, total } = await visit.api(path);
  visit.agree(path, total, located.length);
  checkCover(
    visit,
    path,
    clusters.map(({ bounds, photoId }) => [bounds, photoId]),
    located,
  );
  visit.agree(
    path,
    clusters.map(({ count }) => count),
    clusters.map(({ bounds }) => inside(bounds, located).length),
  );
}

export async function checkMap(visit) {
  const { agree, located } = visit;
  await checkClusters(visit, '', visit.seen);
  for (const album of visit.albums.filter((each) => visit.visible(each).length > 0))
    await checkClusters(visit, `albumId=${album.id}`, visit.open.includes(album) ? album.photos : []);
  for (const collection of visit.collections) {
    await checkClusters(
      visit,
      `collectionId=${collection.id}`,
      visit.albumsBelow(collection).flatMap(visit.visible),
    );
    const path = `/map/?collection=${collection.id}`;
    await (visit.known.includes(collection) ? visit.page(path) : visit.unknown(path));
  }

  agree('/map/', (await visit.page('/map/?show_public')).includes('data-markers'), located.length > 0);
  await visit.links('/map/photos/?show_public', 'photo', newestFirst(located));
  // The towns in this answer are those of the outline map, which depend on no photo.
  const { body } = await visit.ask(`/map/markers?zoom=${ZOOM}&show_public`, 200);
  const { clusters } = JSON.parse(body);
  visit.keepsSecrets('/map/markers', JSON.stringify(clusters));
  const shown = clusters.map(({ bounds, image }) => [bounds, linkedIds(image, PHOTO_ROUTES)[0]]);
  checkCover(visit, '/map/markers', shown, located);
}
