import type { QueryFilter, QueryOptions } from 'mongoose';
import type { Photo } from '../../../generated/catalog.js';
import { inBatches } from '../../../platform/batches.js';
import { DURABLE, type Mongo } from '../../../platform/database/mongodb.js';
import { decodePhoto, encodePhoto } from '../../../media/photo-record.js';
import { folderOfPhoto, searchTextOf, termsOf } from '../photo-fields.js';
import { BATCH, type FailureStore, type PhotoFilter, type PhotoStore } from '../store.js';
import { type Models, type PhotoDocument, PICTURE_INDEX } from './models.js';

function conditionOf(filter: PhotoFilter): QueryFilter<PhotoDocument> {
  if (filter === 'all') return {};
  if (filter === 'missing') return { missing: true };
  if ('albumId' in filter) return { albumId: filter.albumId, missing: false };
  return { folder: { $in: [...filter.folders] }, missing: false };
}

/**
 * MongoDB picks an index by a trial of the first 101 results. Inside an album's run of ids they all tie, and
 * with a wrong one the album's last page would read every photo that follows. So the index is named.
 */
function indexFor(condition: QueryFilter<PhotoDocument>): Record<string, 1> {
  const fields = ['albumId', 'folder', 'missing'].filter((field) => field in condition);
  return Object.fromEntries([...fields, '_id'].map((field) => [field, 1]));
}

function documentOf(photo: Photo): PhotoDocument {
  const { id, ...fields } = photo;
  const searchText = searchTextOf(photo);
  return {
    _id: id,
    ...fields,
    folder: folderOfPhoto(photo),
    indexed: true,
    ...(searchText && { searchText, terms: termsOf(searchText) }),
  };
}

/** Encoding and decoding gives their defaults to the fields that an older document lacks, at any depth. */
function photoOf({ _id, ...fields }: PhotoDocument): Photo {
  return decodePhoto(encodePhoto({ id: _id, ...fields }));
}

export function photoStore(mongo: Mongo, { photos, placeholders }: Models): PhotoStore {
  const find = (condition: QueryFilter<PhotoDocument>, options?: QueryOptions): Promise<Photo[]> =>
    mongo.run(async () => {
      const withoutIndexed = { folder: 0, searchText: 0, indexed: 0, terms: 0 };
      return (await photos.find(condition, withoutIndexed, options).lean()).map(photoOf);
    });

  // To MongoDB, a limit of 0 is no limit.
  const select = async (condition: QueryFilter<PhotoDocument>, limit: number, skip = 0): Promise<Photo[]> =>
    limit === 0 ? [] : find(condition, { sort: { _id: 1 }, skip, limit, hint: indexFor(condition) });

  return {
    get: async (ids) => (ids.length === 0 ? [] : find({ _id: { $in: [...ids] } })),
    page: (filter, afterId, limit) => select({ ...conditionOf(filter), _id: { $gt: afterId } }, limit),
    missing: async (offset, limit) => ({
      photos: await select({ missing: true }, limit, offset),
      total: await mongo.run(() => photos.countDocuments({ missing: true })),
    }),
    async albumsWithPictures(digests) {
      const albums = new Map<string, Set<number>>();
      for (const batch of inBatches(digests, BATCH)) {
        const condition = { 'original.pictureDigest': { $in: batch }, missing: false };
        const fields = { albumId: 1, 'original.pictureDigest': 1 };
        const found = await mongo.run(() => photos.find(condition, fields, { hint: PICTURE_INDEX }).lean());
        for (const { albumId, original } of found) {
          const digest = original?.pictureDigest ?? '';
          albums.set(digest, (albums.get(digest) ?? new Set<number>()).add(albumId));
        }
      }
      return albums;
    },
    async put(records) {
      if (records.length === 0) return;
      const writes = records.map((photo) => ({
        replaceOne: { filter: { _id: photo.id as never }, replacement: documentOf(photo), upsert: true },
      }));
      // Past mongoose, which would build and check an object of its own for each photo.
      await mongo.run(() => photos.collection.bulkWrite(writes));
    },
    async remove(ids) {
      await mongo.run(() => placeholders.deleteMany({ _id: { $in: [...ids] } }));
      await mongo.run(() => photos.deleteMany({ _id: { $in: [...ids] } }, { writeConcern: DURABLE }));
    },
  };
}

export function failureStore(mongo: Mongo, { failures }: Models): FailureStore {
  return {
    list: (limit) =>
      mongo.run(async () => {
        const found = await failures.find().sort({ _id: 1 }).limit(limit).lean();
        return {
          failures: found.map(({ _id, path, reason, code = '', parameters = {} }) => ({
            photoId: _id,
            path,
            reason,
            code,
            parameters,
          })),
          total: await failures.countDocuments(),
        };
      }),
    async put({ photoId, ...failure }) {
      await mongo.run(() => failures.updateOne({ _id: photoId }, { $set: failure }, { upsert: true }));
    },
    async remove(photoIds) {
      await mongo.run(() => failures.deleteMany({ _id: { $in: [...photoIds] } }));
    },
  };
}
