import { z } from 'zod';
import { gatewayError } from '../../error-codes.js';
import type { VisibleAlbum } from '../../view/view.js';
import { albumOf, type Context, found } from '../context.js';
import { count, id, idInPath, orDropped, pageOf, paging, precision, precisionName, text } from '../fields.js';
import { MAX_DESCRIPTION_LENGTH } from '../limits.js';
import { albumFilter, matchAlbums } from '../matching.js';
import { operation } from '../operation.js';
import { describeFolderSharing, folderSharing, summariseFolders } from '../sharing.js';

const album = z.object({
  id,
  name: z.string(),
  date: z.iso.date().nullable(),
  datePrecision: precision.nullable().describe('How much of the date is known.'),
  endDate: z.iso.date().nullable().describe('The last day of an album that spans several.'),
  category: z.string(),
  description: z.string(),
  collectionId: id.nullable().describe('The collection that it is in, if this viewer may know it.'),
  photoCount: count,
  coverPhotoId: id.nullable().describe('The cover that an admin chose, if this viewer may see it.'),
  path: z.string().optional().describe('For admins: the folder.'),
  ...folderSharing.partial().shape,
  missing: z.boolean().optional().describe('For admins: its folder is gone.'),
});

export type AlbumAnswer = z.infer<typeof album>;

export async function describeAlbums(
  context: Context,
  albums: readonly VisibleAlbum[],
): Promise<AlbumAnswer[]> {
  const { view } = context;
  const summaryOf = view.can('admin') ? await summariseFolders(context, 'album', albums) : undefined;
  return albums.map((each) => ({
    id: each.id,
    name: each.name,
    date: each.date || null,
    datePrecision: each.date ? (precisionName(each.datePrecision) ?? 'day') : null,
    endDate: each.endDate || null,
    category: each.category,
    description: each.description,
    collectionId: view.tree.collectionOf(each)?.id ?? null,
    photoCount: view.photoCount(each),
    coverPhotoId: view.photo(each.coverPhotoId)?.album?.id === each.id ? each.coverPhotoId : null,
    ...(summaryOf && {
      path: each.source?.path ?? '',
      ...describeFolderSharing(summaryOf(each.id)),
      missing: each.missing,
    }),
  }));
}

export const listAlbums = operation({
  method: 'GET',
  path: '/albums',
  permission: 'anyone',
  summary: 'Every album that the viewer may open, newest first',
  query: { ...albumFilter.shape, ...paging },
  answer: z.object({ albums: z.array(album), total: count }),
  async run(context, query) {
    const matching = await matchAlbums(context, query);
    return { albums: await describeAlbums(context, pageOf(matching, query)), total: matching.length };
  },
});

export const getAlbum = operation({
  method: 'GET',
  path: '/albums/{id}',
  permission: 'anyone',
  summary: 'One album',
  params: idInPath,
  answer: album,
  run: async (context, params) => found((await describeAlbums(context, [albumOf(context, params.id)]))[0]),
});

export const editAlbum = operation({
  method: 'PATCH',
  path: '/albums/{id}',
  permission: 'admin',
  summary: "Edit an album. A field left out stays as it is, and null brings back the scan's value",
  params: idInPath,
  body: {
    name: text.trim().nullish(),
    date: z.iso.date('Expected a date such as 2023-01-31').nullish(),
    category: text.trim().nullish(),
    description: z.string().max(MAX_DESCRIPTION_LENGTH).nullish(),
    coverPhotoId: id.nullish(),
  },
  async run(context, edits) {
    const edited = albumOf(context, edits.id);
    if (edits.coverPhotoId && context.view.photo(edits.coverPhotoId)?.album?.id !== edited.id) {
      throw gatewayError('cover-not-in-album');
    }
    await context.catalog.EditAlbum({
      id: edited.id,
      name: orDropped(edits.name, ''),
      date: orDropped(edits.date, ''),
      category: orDropped(edits.category, ''),
      description: orDropped(edits.description, ''),
      coverPhotoId: orDropped(edits.coverPhotoId, 0),
    });
  },
});
