import { type Request, type RequestHandler, type Response, Router } from 'express';
import type { VNode } from 'preact';
import { notFound } from '../http/failures.js';
import { allowImagesFrom } from '../http/security-headers.js';
import { parseId, queryOf } from '../http/urls.js';
import { viewOf } from '../http/visits.js';
import { translatorFor } from '../../i18n/translator.js';
import type { Parts } from '../parts.js';
import { LABEL_KINDS } from '../view/finder/types.js';
import type { VisibleAlbum } from '../view/view.js';
import type { VisibleCollection } from '../view/visible-tree.js';
import { albumPage } from './albums/album-page.js';
import { downloadPage, selectPage } from './albums/download.js';
import type { Browsing } from './browsing.js';
import { collectionPage } from './collections/collection-page.js';
import { CollectionsPage } from './collections/collections-page.js';
import { collectionDownloadPage } from './collections/download.js';
import { FEED_ROUTE, feedBody } from './feed.js';
import { manifestRoute } from './home-screen.js';
import { IndexPage } from './lists/index-page.js';
import { noteVisit } from './lists/last-visit.js';
import { listingOf, showsPublic } from './lists/listing.js';
import { areaPage } from './map/area-page.js';
import { mapPage } from './map/map-page.js';
import { markers } from './map/markers.js';
import { PageCache } from './page-cache.js';
import { photoPage } from './photos/photo-page.js';
import { withPlaceholders } from './placeholders.js';
import { htmlBody, htmlOf, type Page, pageOf } from './render.js';
import { labelsPage } from './search/label-pages.js';
import { LIST_ROUTES } from './search/labels.js';
import { searchPage } from './search/search-page.js';
import { suggestions } from './search/suggestions.js';
import { sendBody } from './send-body.js';
import { siteFileRoutes } from './site-files.js';
import { currentDay } from './timeline/on-this-day.js';
import { timelinePage } from './timeline/timeline-page.js';

/** `id` is the number in the route, or 0. */
type Build = (browsing: Browsing, id: number) => VNode | Promise<VNode>;

function albumOf({ view }: Browsing, id: number): VisibleAlbum {
  const album = view.album(id);
  if (!album) throw notFound();
  return album;
}

function collectionOf({ view }: Browsing, id: number): VisibleCollection {
  const collection = view.collection(id);
  if (!collection) throw notFound();
  return collection;
}

const index: Build = (browsing) => {
  const q = browsing.query.get('q')?.trim();
  return q ? searchPage(browsing, q) : <IndexPage {...browsing} />;
};
const year: Build = (browsing, id) => <IndexPage {...browsing} year={String(id).padStart(4, '0')} />;
/** A folder that has photos and subfolders is one page, at either of its addresses. */
const album: Build = (browsing, id) => {
  const holder = browsing.view.tree.collectionOf({ id });
  return holder?.ownAlbum?.id === id
    ? collectionPage(browsing, holder)
    : albumPage(browsing, albumOf(browsing, id));
};
const collections: Build = (browsing) => <CollectionsPage {...browsing} />;
const collection: Build = (browsing, id) => collectionPage(browsing, collectionOf(browsing, id));
const collectionDownload: Build = (browsing, id) =>
  collectionDownloadPage(browsing.view, collectionOf(browsing, id));
const download: Build = (browsing, id) => downloadPage(browsing.view, albumOf(browsing, id));
const select: Build = (browsing, id) =>
  selectPage(browsing.view, albumOf(browsing, id), browsing.query.get('page'));
const photo: Build = ({ view }, id) => photoPage(view, id);

export function pageRoutes(parts: Parts): Router {
  const { settings, urls, views } = parts;
  const cache = new PageCache();

  function browsingOf(request: Request, response: Response): Browsing {
    const view = viewOf(request);
    const query = new URLSearchParams(queryOf(request));
    const language = translatorFor(request, settings.GALLERY_LANGUAGE).locale;
    return { view, query, language, showPublic: showsPublic(view, query, request, response, urls) };
  }

  function show(build: Build, { marksNew = false, daily = false } = {}): RequestHandler {
    return async (request, response) => {
      const browsing = browsingOf(request, response);
      const { view, showPublic } = browsing;
      const seen = marksNew ? noteVisit(view, request, response, urls) : undefined;
      const today = daily ? currentDay() : undefined;
      const page = pageOf(request, settings, urls);
      const variant = JSON.stringify([
        request.url,
        urls.origin(request),
        page.t.locale,
        showPublic,
        seen,
        today,
      ]);
      const body = await cache.get(view, variant, async () => {
        const content = await build({ ...browsing, seen, today }, parseId(request.params.id));
        const { html, complete } = await withPlaceholders(view, htmlOf(page, content));
        return { ...htmlBody(html), provisional: !complete };
      });
      sendBody(request, response, body);
    };
  }

  /** For the pages' own scripts. Few of these answers are asked for twice, so none is kept. */
  function answer(build: (browsing: Browsing, page: Page) => Promise<object>): RequestHandler {
    return async (request, response) => {
      const data = await build(browsingOf(request, response), pageOf(request, settings, urls));
      sendBody(request, response, { type: 'application/json', plain: Buffer.from(JSON.stringify(data)) });
    };
  }

  const allowTiles: RequestHandler = (_request, response, next) => {
    allowImagesFrom(response, settings.GALLERY_MAP_TILES?.origins ?? []);
    next();
  };

  const followFormerId: RequestHandler = async (request, response, next) => {
    const asked = parseId(request.params.id);
    const id = await viewOf(request).currentId(asked);
    if (id === asked) next();
    else response.redirect(urls.photo(id));
  };

  const labelLists = Router();
  for (const kind of LABEL_KINDS) {
    const list: Build = (browsing) => labelsPage(browsing, kind);
    labelLists.get(LIST_ROUTES[kind], show(list));
  }
  return Router()
    .get('/', show(index, { marksNew: true }))
    .get('/album/:id/', show(album))
    .get('/photo/:id/', followFormerId, show(photo))
    .get('/year/:id/', show(year, { marksNew: true }))
    .get('/album/:id/download/', show(download))
    .get('/album/:id/select/', show(select))
    .get('/collections/', show(collections, { marksNew: true }))
    .get('/collection/:id/', show(collection, { marksNew: true }))
    .get('/collection/:id/download/', show(collectionDownload))
    .get('/timeline/', show(timelinePage, { daily: true }))
    .get('/search/suggestions', answer(suggestions))
    .get('/map/', allowTiles, show(mapPage))
    .get('/map/markers', answer(markers))
    .get('/map/photos/', show(areaPage))
    .get('/latest/', (request, response) => {
      const { view, showPublic } = browsingOf(request, response);
      const [latest] = listingOf(view, showPublic).albums;
      response.redirect(latest ? urls.album(latest.id) : urls.to('/'));
    })
    .get(FEED_ROUTE, async (request, response) => {
      const view = await views.of({});
      const page = pageOf(request, settings, urls);
      const variant = JSON.stringify([FEED_ROUTE, urls.origin(request), page.t.locale]);
      sendBody(request, response, await cache.get(view, variant, () => feedBody(page, view)));
    })
    .use(labelLists, siteFileRoutes(parts), manifestRoute(parts));
}
