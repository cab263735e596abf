import type { mongo as driver } from 'mongoose';
import type { Mongo } from '../../../platform/database/mongodb.js';
import { codeOf } from '../../../platform/errors.js';
import { termsOf, termsToLookUp } from '../photo-fields.js';
import { BATCH, type PhotoCriteria, type PhotoFinder } from '../store.js';
import { INDEXED_INDEX, type Models, type PhotoDocument, TERM_INDEX } from './models.js';

/** Written in format 1: before the upgrade, or during it by a replica of the earlier release. */
const NOT_INDEXED = { indexed: null };

const INDEX_NOT_FOUND = 27;

function literally(word: string): string {
  return word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function conditionsOf({ scope, words, albumIds }: PhotoCriteria): driver.Document[] {
  const conditions: driver.Document[] = [{ missing: false }];
  for (const word of words) conditions.push({ searchText: { $regex: literally(word) } });
  if (albumIds) conditions.push({ albumId: { $in: albumIds } });
  if (!scope.everything) {
    conditions.push({
      $or: [{ albumId: { $in: scope.albumIds } }, { _id: { $in: scope.includedPhotoIds } }],
    });
  }
  if (scope.excludedPhotoIds.length > 0) conditions.push({ _id: { $nin: scope.excludedPhotoIds } });
  return conditions;
}

/** It uses the driver's collection, since mongoose would check and copy every id of a scope. */
export function photoFinder(mongo: Mongo, { photos: { collection } }: Models): PhotoFinder {
  let textIndexDropped = false;

  /** Runs these stages over the matches. The index is named, so that a search never reads every caption. */
  function aggregate<Row extends driver.Document>(
    criteria: PhotoCriteria,
    ...stages: driver.Document[]
  ): Promise<Row[]> {
    return mongo.run(async () => {
      const $and = conditionsOf(criteria);
      const isIndexed = !(await collection.findOne(NOT_INDEXED, {
        projection: { _id: 1 },
        hint: INDEXED_INDEX,
      }));
      if (isIndexed) $and.unshift({ terms: { $all: termsToLookUp(criteria.words) } });
      const options = isIndexed ? { hint: TERM_INDEX } : {};
      return collection.aggregate<Row>([{ $match: { $and } }, ...stages], options).toArray();
    });
  }

  /** Format 1 searched through this index, which from now on would only slow writes down. */
  async function dropTextIndex(): Promise<void> {
    if (textIndexDropped) return;
    await collection.dropIndex('searchText_1').catch((error: unknown) => {
      if (codeOf(error) !== INDEX_NOT_FOUND) throw error;
    });
    textIndexDropped = true;
  }

  return {
    async idsByAlbum(criteria) {
      const albums = await aggregate<{ _id: number; ids: number[] }>(criteria, {
        $group: { _id: '$albumId', ids: { $push: '$_id' } },
      });
      return new Map(albums.map(({ _id, ids }) => [_id, ids]));
    },
    indexOlderPhotos: () =>
      mongo.run(async () => {
        const projection = { searchText: 1 };
        const older = await collection
          .find<PhotoDocument>(NOT_INDEXED, { projection, limit: BATCH, hint: INDEXED_INDEX })
          .toArray();
        if (older.length === 0) {
          await dropTextIndex();
          return false;
        }
        const writes = older.map(({ _id, searchText }) => ({
          updateOne: {
            // A photo that has been written since it was read is left alone.
            filter: { _id: _id as never, ...NOT_INDEXED, searchText: searchText ?? null },
            update: {
              $set: {
                indexed: true,
                ...(searchText && { terms: termsOf(searchText) }),
              },
            },
          },
        }));
        await collection.bulkWrite(writes, { ordered: false });
        return true;
      }),
  };
}
