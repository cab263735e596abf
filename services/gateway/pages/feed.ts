import { type ComponentChildren, h, type VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { View, VisibleAlbum } from '../view/view.js';
import { albumSummary, previewsOf } from './albums/previews.js';
import type { Page } from './render.js';
import type { Body } from './send-body.js';

export const FEED_ROUTE = '/feed/';
const ENTRIES = 50;

/** What XML cannot hold, even escaped. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const element = (name: string, ...children: ComponentChildren[]): VNode => h(name, null, ...children);
const updated = (at: number): VNode => element('updated', new Date(at).toISOString());

function entry({ t, urls, request }: Page, view: View, album: VisibleAlbum): VNode {
  const origin = urls.origin(request);
  const href = origin + urls.album(album.id);
  const [cover] = previewsOf(view, album, 1);
  const content = element(
    'div',
    cover && h('img', { src: origin + urls.rendition('tile2x', cover.id, cover.contentVersion), alt: '' }),
    element('p', albumSummary(view, album, t)),
    album.description && element('p', album.description),
  );
  return element(
    'entry',
    element('id', href),
    element('title', album.name),
    h('link', { href }),
    updated(album.addedAt),
    h('content', { type: 'html' }, renderToString(content)),
  );
}

/** The Atom feed of the albums last added. Give it the public's view, whoever asks. */
export function feedBody(page: Page, view: View): Body {
  const { urls, settings, request } = page;
  const home = urls.origin(request) + urls.to('/');
  const albums = view
    .albums()
    .toSorted((a, b) => b.addedAt - a.addedAt)
    .slice(0, ENTRIES);
  const feed = h(
    'feed',
    { xmlns: 'http://www.w3.org/2005/Atom' },
    element('id', home),
    element('title', settings.GALLERY_TITLE),
    element('author', element('name', settings.GALLERY_TITLE)),
    h('link', { href: home }),
    h('link', { rel: 'self', href: urls.origin(request) + urls.to(FEED_ROUTE) }),
    updated(albums[0]?.addedAt ?? 0),
    albums.map((album) => entry(page, view, album)),
  );
  // The renderer escapes for HTML, where `]]>` is plain text.
  const markup = renderToString(feed).replace(NOT_XML, '').replaceAll(']]>', ']]&gt;');
  const xml = `<?xml version="1.0" encoding="utf-8"?>${markup}`;
  return { type: 'application/atom+xml; charset=utf-8', plain: Buffer.from(xml) };
}
