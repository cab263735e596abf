import { z } from 'zod';
import { inBatches } from '../../../platform/batches.js';
import { count, id, ids, pageOf, paging } from '../fields.js';
import { MAX_IDS } from '../limits.js';
import { missingCollections } from '../missing.js';
import { operation } from '../operation.js';
import {
  accessAnswer,
  describeFolderSharing,
  describeSharing,
  folderSharing,
  policyAnswer,
  summariseFolders,
  summarisePhotos,
} from '../sharing.js';
import { nothingChosen } from '../validate.js';

const PURGE_DEADLINE_MS = 120_000;

const whereAndWho = { path: z.string(), policy: policyAnswer.nullable(), access: accessAnswer };
const folders = z.array(folderSharing.extend({ id, name: z.string(), path: z.string() }));

export const listMissing = operation({
  method: 'GET',
  path: '/missing',
  permission: 'admin',
  summary:
    'The collections, albums and photos whose files are gone, with their access. The lists are paged alike',
  query: paging,
  answer: z.object({
    collections: folders,
    collectionTotal: count,
    albums: folders,
    albumTotal: count,
    photos: z.array(
      z.object({
        id,
        albumId: id,
        filename: z.string(),
        ...whereAndWho,
        hidden: z.boolean(),
        waiting: z.boolean(),
      }),
    ),
    photoTotal: count,
  }),
  async run(context, query) {
    const offset = (query.page - 1) * query.pageSize;
    const { albums, photos, photoTotal } = await context.catalog.ListMissing({
      offset,
      limit: query.pageSize,
    });
    const shown = pageOf(albums, query);
    const collections = await missingCollections(context);
    const shownCollections = pageOf(collections, query);
    const [ofCollection, ofAlbum, ofPhoto] = await Promise.all([
      summariseFolders(context, 'collection', shownCollections),
      summariseFolders(context, 'album', shown),
      summarisePhotos(context, photos),
    ]);
    return {
      collections: shownCollections.map(({ id, name, path }) => ({
        id,
        name,
        path,
        ...describeFolderSharing(ofCollection(id)),
      })),
      collectionTotal: collections.length,
      albums: shown.map(({ id, name, source }) => ({
        id,
        name,
        path: source?.path ?? '',
        ...describeFolderSharing(ofAlbum(id)),
      })),
      albumTotal: albums.length,
      photos: photos.map(({ id, albumId, filename, original }) => ({
        id,
        albumId,
        filename,
        path: original?.key ?? '',
        ...describeSharing('photo', ofPhoto(id)),
        hidden: ofPhoto(id).hidden,
        waiting: ofPhoto(id).waiting,
      })),
      photoTotal,
    };
  },
});

export const purgeMissing = operation({
  method: 'POST',
  path: '/missing/purge',
  permission: 'admin',
  summary:
    'Forget missing collections, albums and photos, with their policies. Whatever is not missing stays',
  body: {
    collections: ids.default([]),
    albums: ids.default([]),
    photos: ids.default([]),
    all: z.boolean().default(false),
  },
  answer: z.object({ albums: count, photos: count, collections: count }),
  async run(context, { collections, albums, photos, all }) {
    const { catalog, access, actor } = context;
    if (!all && collections.length + albums.length + photos.length === 0) {
      throw nothingChosen();
    }
    // In this order: a policy left behind names an id that is never used again, while a photo left
    // behind without its policy could come back unhidden.
    const { albumIds, photoIds } = await catalog.PurgeMissing(
      { albumIds: albums, photoIds: photos, all },
      { deadlineMs: PURGE_DEADLINE_MS },
    );
    const [first = [], ...rest] = inBatches(photoIds, MAX_IDS);
    if (albumIds.length + first.length > 0) await access.Forget({ actor, albumIds, photoIds: first });
    for (const batch of rest) await access.Forget({ actor, photoIds: batch });
    const { ids: collectionIds } = await context.collections.PurgeCollections({ ids: collections, all });
    if (collectionIds.length > 0) await access.Forget({ actor, collectionIds });
    return { albums: albumIds.length, photos: photoIds.length, collections: collectionIds.length };
  },
});
