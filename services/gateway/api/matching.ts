import { z } from 'zod';
import { matcher } from '../../platform/text.js';
import { gatewayError } from '../error-codes.js';
import type { VisibleAlbum } from '../view/view.js';
import { albumOf, type Context } from './context.js';
import { id, numeric, pageOf, search, text } from './fields.js';
import { missingAlbums } from './missing.js';
import {
  type AccessAnswer,
  albumLevels,
  exposedPhotoIds,
  levelName,
  presentPhotos,
  summariseFolders,
  summarisePhotos,
} from './sharing.js';

const common = {
  ...search,
  year: numeric(z.int().min(0).max(9999)).optional().describe("The year of the album's date."),
  category: text.optional(),
};

export const albumFilter = z.object({
  ...common,
  access: z
    .enum(['public', 'shared', 'nobody', 'undecided'])
    .optional()
    .describe(
      'For admins. `undecided` albums have neither a policy nor a share link. Missing albums are listed too.',
    ),
});

export const photoFilter = z.object({
  ...common,
  album: numeric(id).optional(),
  access: z
    .enum(['public', 'shared', 'nobody', 'hidden', 'own', 'exposed', 'waiting'])
    .optional()
    .describe(
      '`own` photos have a policy of their own; `exposed` ones are visible outside their album; `waiting` ones wait for review.',
    ),
});

type AlbumFilter = z.output<typeof albumFilter>;
type PhotoFilter = z.output<typeof photoFilter>;

const EXCEPTIONS = {
  own: 'PHOTO_EXCEPTION_OWN_POLICY',
  hidden: 'PHOTO_EXCEPTION_HIDDEN',
  waiting: 'PHOTO_EXCEPTION_WAITING',
} as const;

function within(
  albums: readonly VisibleAlbum[],
  { year, category }: Omit<AlbumFilter, 'access'>,
): VisibleAlbum[] {
  return albums.filter(
    (album) =>
      (year === undefined || Number.parseInt(album.date, 10) === year) &&
      (category === undefined || album.category === category),
  );
}

/** Only admins search by folder: for anyone else a match would tell of the path. */
function albumMatcher({ view }: Context, q: string): (album: VisibleAlbum) => boolean {
  const matches = matcher(q);
  const isAdmin = view.can('admin');
  return ({ name, source }) => matches(name, isAdmin ? (source?.path ?? '') : '');
}

/** Newest first. An album matches a search by its name, or by a caption or keyword of a visible photo. */
export async function matchAlbums(context: Context, filter: AlbumFilter): Promise<VisibleAlbum[]> {
  const { view } = context;
  const { q, access } = filter;
  if (access && !view.can('admin')) throw gatewayError('filter-needs-admin');
  const named = albumMatcher(context, q);
  const holders = new Set(q ? (await view.searchAlbums(view.albums(), q, { limit: 0 })).albumIds : []);
  const passing = (albums: readonly VisibleAlbum[]): VisibleAlbum[] =>
    within(albums, filter).filter((album) => !q || holders.has(album.id) || named(album));
  if (!access) return passing(view.albums());
  // A missing album comes back with its access, so a list by access must not leave it out.
  const [levels, missing] = await Promise.all([albumLevels(context), missingAlbums(context)]);
  const albums = passing([...view.albums(), ...missing]).filter(({ id }) =>
    access === 'undecided' ? !levels.has(id) : (levels.get(id) ?? 'nobody') === access,
  );
  return missing.length > 0
    ? albums.sort((a, b) => Number(a.date < b.date) - Number(a.date > b.date))
    : albums;
}

/** Takes an album, and gives those of its photos that pass, in album order. */
type PhotosOf = (album: VisibleAlbum) => number[];

/** Such photos are few, so only the albums that hold one are looked into. */
function among({ view }: Context, photoIds: Iterable<number>): PhotosOf {
  const wanted = new Set(photoIds);
  const holders = new Set(Array.from(wanted, (photoId) => view.photo(photoId)?.album?.id));
  return (album) =>
    holders.has(album.id) ? view.photoIds(album).filter((photoId) => wanted.has(photoId)) : [];
}

async function atLevel(context: Context, level: AccessAnswer['level']): Promise<PhotosOf> {
  const { view, access } = context;
  const { photoIds } = await access.ListPhotoExceptions({});
  const exceptions = new Set(photoIds);
  const [ofPhoto, ofAlbum] = await Promise.all([
    summarisePhotos(context, presentPhotos(context, photoIds)),
    summariseFolders(context, 'album', view.albums()),
  ]);
  return (album) => {
    const { inheritedLevel } = ofAlbum(album.id);
    return view
      .photoIds(album)
      .filter((id) => levelName(exceptions.has(id) ? ofPhoto(id).level : inheritedLevel) === level);
  };
}

async function withAccess(context: Context, access: PhotoFilter['access']): Promise<PhotosOf> {
  if (!access) return (album) => context.view.photoIds(album);
  if (access === 'exposed') return among(context, await exposedPhotoIds(context));
  if (access === 'public' || access === 'shared' || access === 'nobody') return atLevel(context, access);
  return among(context, (await context.access.ListPhotoExceptions({ kind: EXCEPTIONS[access] })).photoIds);
}

/**
 * For admins: newest album first, then in album order. A search looks at captions and keywords, and
 * at file names within one album, or else at the albums' names.
 */
export async function matchPhotos(context: Context, filter: PhotoFilter): Promise<number[]> {
  const { view } = context;
  const only = filter.album === undefined ? undefined : albumOf(context, filter.album);
  const hits = new Set((await view.search(filter.q)).photoIds);
  if (only && filter.q) {
    const matches = matcher(filter.q);
    for (const photo of await view.details(view.photoIds(only)))
      if (matches(photo.filename)) hits.add(photo.id);
  }
  const named = only ? () => !filter.q : albumMatcher(context, filter.q);
  const photosOf = await withAccess(context, filter.access);
  const matching: number[] = [];
  for (const album of within(only ? [only] : view.albums(), filter)) {
    const whole = named(album);
    for (const photoId of photosOf(album)) if (whole || hits.has(photoId)) matching.push(photoId);
  }
  return matching;
}

/** One page of `matchPhotos`. Without a search or a kind of access, only the albums on that page are looked into. */
export async function pageOfPhotos(
  context: Context,
  query: PhotoFilter & { page: number; pageSize: number },
): Promise<{ ids: number[]; total: number }> {
  if (query.q || query.access || query.album !== undefined) {
    const matching = await matchPhotos(context, query);
    return { ids: pageOf(matching, query), total: matching.length };
  }
  const { view } = context;
  const [start, end] = [(query.page - 1) * query.pageSize, query.page * query.pageSize];
  const ids: number[] = [];
  let total = 0;
  for (const album of within(view.albums(), query)) {
    const count = view.photoCount(album);
    if (total < end && total + count > start)
      ids.push(...view.photoIds(album).slice(Math.max(start - total, 0), end - total));
    total += count;
  }
  return { ids, total };
}
