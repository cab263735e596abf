import { z } from 'zod';
import { gatewayError } from '../../error-codes.js';
import { pathTo, type VisibleCollection } from '../../view/visible-tree.js';
import { collectionOf, type Context, found } from '../context.js';
import { count, id, idInPath, orDropped, pageOf, paging, text } from '../fields.js';
import { MAX_DESCRIPTION_LENGTH } from '../limits.js';
import { operation } from '../operation.js';
import { describeFolderSharing, folderSharing, summariseFolders } from '../sharing.js';

const collection = z.object({
  id,
  name: z.string(),
  description: z.string(),
  parentId: id.nullable().describe('The collection that it is in, if this viewer may know it.'),
  albumId: id.nullable().describe('The album of the same folder, if it has one that opens.'),
  albumCount: count.describe('The albums that open, at every depth.'),
  photoCount: count.describe('The visible photos of those albums.'),
  coverPhotoId: id.nullable().describe('The cover that an admin chose, if this viewer may see it there.'),
  path: z.string().optional().describe('For admins: the folder.'),
  ...folderSharing.partial().shape,
});

export type CollectionAnswer = z.infer<typeof collection>;

export async function describeCollections(
  context: Context,
  collections: readonly VisibleCollection[],
): Promise<CollectionAnswer[]> {
  const { view } = context;
  const { tree } = view;
  const summaryOf = view.can('admin')
    ? await summariseFolders(context, 'collection', collections)
    : undefined;
  return collections.map((each) => ({
    id: each.id,
    name: each.name,
    description: each.description,
    parentId: each.parent?.id ?? null,
    albumId: each.ownAlbum?.id ?? null,
    albumCount: each.albumCount,
    photoCount: tree.photoCount(each),
    coverPhotoId: tree.chosenCover(each)?.id ?? null,
    ...(summaryOf && {
      path: view.collectionRecord(each.id)?.path ?? '',
      ...describeFolderSharing(summaryOf(each.id)),
    }),
  }));
}

export const listCollections = operation({
  method: 'GET',
  path: '/collections',
  permission: 'anyone',
  summary: 'Every collection that the viewer may know, each before those in it',
  query: paging,
  answer: z.object({ collections: z.array(collection), total: count }),
  async run(context, query) {
    const all = context.view.collections();
    return { collections: await describeCollections(context, pageOf(all, query)), total: all.length };
  },
});

export const getCollection = operation({
  method: 'GET',
  path: '/collections/{id}',
  permission: 'anyone',
  summary: 'One collection',
  params: idInPath,
  answer: collection,
  async run(context, params) {
    return found((await describeCollections(context, [collectionOf(context, params.id)]))[0]);
  },
});

export const editCollection = operation({
  method: 'PATCH',
  path: '/collections/{id}',
  permission: 'admin',
  summary: "Edit a collection. A field left out stays as it is, and null brings back the scan's value",
  params: idInPath,
  body: {
    name: text.trim().nullish(),
    description: z.string().max(MAX_DESCRIPTION_LENGTH).nullish(),
    coverPhotoId: id.nullish(),
  },
  async run(context, edits) {
    const { view } = context;
    const edited = collectionOf(context, edits.id);
    if (edits.coverPhotoId) {
      const album = view.photo(edits.coverPhotoId)?.album;
      if (!album || !pathTo(view.tree.collectionOf(album)).includes(edited))
        throw gatewayError('cover-not-in-collection');
    }
    await context.collections.EditCollection({
      id: edited.id,
      name: orDropped(edits.name, ''),
      description: orDropped(edits.description, ''),
      coverPhotoId: orDropped(edits.coverPhotoId, 0),
    });
  },
});

export const getCollectionReach = operation({
  method: 'GET',
  path: '/collections/{id}/reach',
  permission: 'admin',
  summary:
    "How many albums a collection's policy and share links reach, and what in it has a policy of its own",
  params: idInPath,
  answer: z.object({
    albumCount: count.describe('All its albums, at every depth.'),
    followingAlbumCount: count,
    ownPolicy: z.object({ albums: z.array(id), collections: z.array(id) }),
  }),
  async run(context, params) {
    const { view, access } = context;
    const reach = await access.DescribeCollection({ collectionId: collectionOf(context, params.id).id });
    return {
      albumCount: reach.albumCount,
      followingAlbumCount: reach.followingAlbumIds.length,
      ownPolicy: {
        albums: reach.ownPolicyAlbumIds.filter((each) => view.album(each)),
        collections: reach.ownPolicyCollectionIds.filter((each) => view.collection(each)),
      },
    };
  },
});
