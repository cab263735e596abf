// The timeline, the search and the map. Each answers only from what its viewer may see.
import { z } from 'zod';
import { isOnEarth } from '../../../media/areas.js';
import { PLACES_CREDIT, townsIn } from '../../../media/places.js';
import { gatewayError } from '../../error-codes.js';
import { MAX_ZOOM } from '../../view/finder/finder.js';
import { LABEL_KINDS } from '../../view/finder/types.js';
import { count, id, numeric, pageOf, paging, search } from '../fields.js';
import { inLanguage, languageOf } from '../language.js';
import { operation } from '../operation.js';
import { type AlbumAnswer, describeAlbums, getAlbum } from './albums.js';
import { describePhotos, photoAnswer, position } from './photos.js';

const MAX_SUGGESTIONS = 50;
const MAX_PER_YEAR = 20;
const MAX_KEY_LENGTH = 2000;
const WORLD = '-90,-180,90,180';

const bounds = z.object({ south: z.number(), west: z.number(), north: z.number(), east: z.number() });

const areaText = z.string().max(200).describe('South, west, north and east in degrees, with commas.');

function areaOf(text: string): z.infer<typeof bounds> {
  const [south = NaN, west = NaN, north = NaN, east = NaN, ...rest] = text
    .split(',')
    .map((edge) => (edge.trim() === '' ? NaN : Number(edge)));
  const area = { south, west, north, east };
  if (rest.length > 0 || !isOnEarth(area)) throw gatewayError('map-area-invalid');
  return area;
}

const within = { albumId: numeric(id).optional(), collectionId: numeric(id).optional() };
const inView = { area: areaText.default(WORLD), zoom: numeric(z.int().min(0).max(MAX_ZOOM)).default(0) };
const labelKind = z.enum(LABEL_KINDS);
const suggestion = z.object({
  kind: z.enum([...LABEL_KINDS, 'album', 'collection', 'date']),
  key: z.string().describe("A label's key, an id, or a date as 2015-06 or 2015."),
  text: z.string(),
  detail: z.string().describe('What a place lies in.'),
  count,
});

export const getTimeline = operation({
  method: 'GET',
  path: '/timeline',
  permission: 'anyone',
  summary: 'The photos that the viewer may see, across albums, newest first and undated last',
  query: {
    cursor: z.string().max(100).optional().describe('The next or previous of another page.'),
    from: z.string().max(100).optional().describe('Start at 2015, 2015-06, 2015-06-12 or undated.'),
    area: areaText.optional(),
    ...within,
    pageSize: paging.pageSize,
    ...inLanguage,
  },
  answer: z.object({
    photos: z.array(photoAnswer),
    next: z.string().nullable(),
    previous: z.string().nullable(),
  }),
  async run(context, { pageSize, area, language, ...query }) {
    const { photoIds, next, previous } = await context.view.finder.timeline({
      ...query,
      area: area === undefined ? undefined : areaOf(area),
      limit: pageSize,
    });
    return {
      photos: await describePhotos(context, photoIds, language),
      next: next || null,
      previous: previous || null,
    };
  },
});

export const listMonths = operation({
  method: 'GET',
  path: '/timeline/months',
  permission: 'anyone',
  summary: 'How many photos the viewer may see of each month, newest first',
  query: within,
  answer: z.object({
    months: z.array(
      z.object({
        month: z.string().describe('As 2015-06, or 1978 where only the year is known, or undated.'),
        from: z.string().describe('For the timeline page that starts with it.'),
        count,
      }),
    ),
  }),
  run: async ({ view }, query) => ({ months: [...(await view.finder.months(query))] }),
});

export const getOnThisDay = operation({
  method: 'GET',
  path: '/timeline/on-this-day',
  permission: 'anyone',
  summary: 'The photos of this month and day in earlier years',
  query: {
    day: z.iso.date().optional().describe('Today in UTC unless given.'),
    perYear: numeric(z.int().min(0).max(MAX_PER_YEAR)).default(5),
    ...inLanguage,
  },
  answer: z.object({ years: z.array(z.object({ year: count, count, photos: z.array(photoAnswer) })) }),
  async run(context, { day = new Date().toISOString().slice(0, 10), perYear, language }) {
    const found = await context.view.finder.onThisDay(day, perYear);
    const photos = await describePhotos(
      context,
      found.flatMap(({ photoIds }) => photoIds),
      language,
    );
    return {
      years: found.map(({ photoIds, ...year }) => ({
        ...year,
        photos: photos.filter((photo) => photoIds.includes(photo.id)),
      })),
    };
  },
});

export const searchGallery = operation({
  method: 'GET',
  path: '/search',
  permission: 'anyone',
  summary: 'The collections, albums and photos that have every word. Each of the three lists is paged',
  query: {
    ...search,
    kind: labelKind.optional().describe('With key: only the photos of that row of /labels.'),
    key: z.string().max(MAX_KEY_LENGTH).optional(),
    ...paging,
    ...inLanguage,
  },
  answer: z.object({
    collections: z.array(z.object({ id, name: z.string() })),
    albums: z.array(getAlbum.answer as z.ZodType<AlbumAnswer>),
    photos: z.array(photoAnswer),
    total: count.describe('Of the photos. Counting stops 10,000 photos, or 500 albums, past the page.'),
    totalIsExact: z.boolean().describe('False if more photos match than total says.'),
    albumTotal: count,
    collectionTotal: count,
  }),
  async run(context, query) {
    const { q, kind, key, page, pageSize } = query;
    if ((kind === undefined) !== (key === undefined)) throw gatewayError('label-incomplete');
    const language = languageOf(context, query.language);
    const { collections, albums, photoIds, total, totalIsExact } = await context.view.finder.search({
      q,
      language,
      label: kind && { kind, key: key ?? '' },
      offset: (page - 1) * pageSize,
      limit: pageSize,
    });
    return {
      collections: pageOf(collections, query).map((each) => ({ id: each.id, name: each.name })),
      albums: await describeAlbums(context, pageOf(albums, query)),
      photos: await describePhotos(context, photoIds, language),
      total,
      totalIsExact,
      albumTotal: albums.length,
      collectionTotal: collections.length,
    };
  },
});

export const listSuggestions = operation({
  method: 'GET',
  path: '/search/suggestions',
  permission: 'anyone',
  summary: 'Names and dates that begin as the words do, those with most photos first',
  query: { ...search, limit: numeric(z.int().min(1).max(MAX_SUGGESTIONS)).default(10), ...inLanguage },
  answer: z.object({ suggestions: z.array(suggestion) }),
  run: async (context, { q, limit, language }) => ({
    suggestions: await context.view.finder.suggest(q, languageOf(context, language), limit),
  }),
});

export const listLabels = operation({
  method: 'GET',
  path: '/labels',
  permission: 'anyone',
  summary: 'The people, keywords, places or cameras of the visible photos in albums that open, with counts',
  query: { kind: labelKind.default('keyword'), ...within, ...paging, ...inLanguage },
  answer: z.object({
    labels: z.array(
      suggestion.extend({
        kind: labelKind,
        coverId: id,
        level: z.enum(['country', 'region', 'town']).optional(),
        parentKey: z.string().optional().describe('The place that this one lies in.'),
        position: position.optional().describe("Of a place: its cover's."),
      }),
    ),
    total: count,
  }),
  async run(context, query) {
    const labels = await context.view.finder.labels(query.kind, languageOf(context, query.language), query);
    return { labels: pageOf(labels, query), total: labels.length };
  },
});

export const getMap = operation({
  method: 'GET',
  path: '/map',
  permission: 'anyone',
  summary: 'The photos whose position the viewer may be shown, in clusters for one view of a map',
  query: { ...inView, ...within },
  answer: z.object({
    clusters: z.array(position.extend({ count, photoId: id, bounds })),
    total: count.describe('In the area or not.'),
    bounds: bounds.nullable().describe('Of all those photos.'),
  }),
  async run({ view }, query) {
    const map = await view.finder.map({ ...query, area: areaOf(query.area) });
    return { ...map, bounds: map.bounds ?? null };
  },
});

export const listTowns = operation({
  method: 'GET',
  path: '/map/towns',
  permission: 'anyone',
  summary: 'The towns to name on one view of a map, largest first. It depends on no photo',
  query: inView,
  answer: z.object({
    towns: z.array(position.extend({ name: z.string(), population: count })),
    credit: z.object({ name: z.string(), url: z.string(), licence: z.string(), licenceUrl: z.string() }),
  }),
  run: (_context, { area, zoom }) => ({ towns: townsIn(areaOf(area), zoom), credit: PLACES_CREDIT }),
});
