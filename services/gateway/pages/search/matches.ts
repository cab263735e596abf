import { MAX_ID } from '../../../platform/ids.js';
import { notFound } from '../../http/failures.js';
import type { Found, SearchQuery } from '../../view/finder/types.js';
import type { Browsing } from '../browsing.js';
import { PHOTOS_PER_PAGE, type Slice } from '../paging.js';
import { type Listed, listPhotos } from '../photos/shown.js';
import { finderOf } from './finding.js';

export interface Matches extends Omit<Found, 'photoIds' | 'total'> {
  photos: Slice<Listed>;
}

const pagesOf = (total: number): number => Math.max(1, Math.ceil(total / PHOTOS_PER_PAGE));

/** With the page of photos that `?photo_page=` names. As with every list, `last` is the last, and one that is not there is a 404. */
export async function findMatches(
  browsing: Browsing,
  query: Pick<SearchQuery, 'q' | 'label'>,
): Promise<Matches> {
  const { view, language } = browsing;
  const finder = finderOf(browsing);
  const asked = browsing.query.get('photo_page');
  const page =
    asked === 'last'
      ? pagesOf((await finder.search({ ...query, language, limit: 0, countAll: true })).total)
      : Number(asked || 1);
  const offset = (page - 1) * PHOTOS_PER_PAGE;
  if (!Number.isInteger(page) || page < 1 || offset > MAX_ID) throw notFound();
  const { photoIds, total, ...rest } = await finder.search({
    ...query,
    language,
    offset,
    limit: PHOTOS_PER_PAGE,
  });
  if (page > pagesOf(total)) throw notFound();
  const photos = { items: await listPhotos(view, photoIds), page, pages: pagesOf(total), offset, total };
  return { ...rest, photos };
}
