import { z } from 'zod';
import type { VisibleCollection } from '../../view/visible-tree.js';
import { type Context, found } from '../context.js';
import { count, id, idInPath, pageOf, paging } from '../fields.js';
import { operation } from '../operation.js';

const collection = z.object({
  id,
  name: z.string(),
  description: z.string(),
  parentId: id.nullable().describe('The collection that it is in, if this viewer may know it.'),
  albumId: id.nullable().describe('The album of the same folder, if it has one that opens.'),
  albumCount: count.describe('The albums that open, at every depth.'),
  photoCount: count.describe('The visible photos of those albums.'),
  coverPhotoId: id.nullable().describe('The cover that an admin chose, if this viewer may see it there.'),
});

function describeCollections(
  { view: { tree } }: Context,
  collections: readonly VisibleCollection[],
): z.infer<typeof collection>[] {
  return collections.map((each) => ({
    id: each.id,
    name: each.name,
    description: each.description,
    parentId: each.parent?.id ?? null,
    albumId: each.ownAlbum?.id ?? null,
    albumCount: each.albumCount,
    photoCount: tree.photoCount(each),
    coverPhotoId: tree.chosenCover(each)?.id ?? null,
  }));
}

export const listCollections = operation({
  method: 'GET',
  path: '/collections',
  permission: 'anyone',
  summary: 'Every collection that the viewer may know, each before those in it',
  query: paging,
  answer: z.object({ collections: z.array(collection), total: count }),
  run(context, query) {
    const all = context.view.collections();
    return { collections: describeCollections(context, pageOf(all, query)), total: all.length };
  },
});

export const getCollection = operation({
  method: 'GET',
  path: '/collections/{id}',
  permission: 'anyone',
  summary: 'One collection',
  params: idInPath,
  answer: collection,
  run(context, params) {
    return found(describeCollections(context, [found(context.view.collection(params.id))])[0]);
  },
});
