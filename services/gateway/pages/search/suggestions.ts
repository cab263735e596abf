import { photoCount } from '../albums/previews.js';
import type { Browsing } from '../browsing.js';
import type { Page } from '../render.js';
import { finderOf } from './finding.js';
import { filledLists, labelUrl, LIST_ROUTES, listTitle } from './labels.js';

/** What fits above a phone's keyboard, with a little scrolling. */
const SUGGESTIONS = 8;

/** A row under the search field. */
interface Suggestion {
  text: string;
  detail: string;
  href: string;
}

/** For what has been typed so far. An empty field is offered the lists to browse. */
export async function suggestions(browsing: Browsing, { t, urls }: Page): Promise<Suggestion[]> {
  const q = browsing.query.get('q')?.trim() ?? '';
  if (!q) {
    const kinds = await filledLists(browsing);
    return kinds.map((kind) => ({ text: listTitle(kind, t), detail: '', href: urls.to(LIST_ROUTES[kind]) }));
  }
  const kindNames = {
    person: t('Person'),
    place: t('Place'),
    keyword: t('Keyword'),
    camera: t('Camera'),
    album: t('Album'),
    collection: t('Collection'),
    date: t('Date'),
  };
  const found = await finderOf(browsing).suggest(q, browsing.language, SUGGESTIONS);
  return found.map(({ kind, key, text, detail, count }) => {
    const row = { text, detail: `${detail || kindNames[kind]} · ${photoCount(count, t)}` };
    if (kind === 'album') return { ...row, href: urls.album(Number(key)) };
    if (kind === 'collection') return { ...row, href: urls.collection(Number(key)) };
    return { ...row, href: kind === 'date' ? urls.to('/', { q: text }) : labelUrl(urls, { kind, key }) };
  });
}
