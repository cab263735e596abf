import { randomUUID } from 'node:crypto';
import { DURABLE, type Mongo } from '../../../platform/database/mongodb.js';
import type { CollectionRecord, CollectionStore } from '../store.js';
import type { CollectionDocument, Models } from './models.js';

const recordOf = ({ _id, ...fields }: Omit<CollectionDocument, 'stamp'>): CollectionRecord => ({
  id: _id,
  ...fields,
});

export function collectionStore(mongo: Mongo, { collections }: Models): CollectionStore {
  const durably = { writeConcern: DURABLE };
  return {
    all: () =>
      mongo.run(async () => (await collections.find({}, { stamp: 0 }).sort({ _id: 1 }).lean()).map(recordOf)),
    stamps: () =>
      mongo.run(async () => {
        const found = await collections.find({}, { stamp: 1 }).sort({ _id: 1 }).lean();
        return found.map(({ _id, stamp }) => [_id, stamp]);
      }),
    async put(records) {
      if (records.length === 0) return;
      const writes = records.map(({ id, path, scannedName, missing }) => ({
        updateOne: {
          filter: { _id: id },
          update: {
            $set: { path, scannedName, missing, stamp: randomUUID() },
            $setOnInsert: { name: '', description: '', coverPhotoId: 0 },
          },
          upsert: true,
        },
      }));
      await mongo.run(() => collections.bulkWrite(writes, durably));
    },
    edit: (_id, edits) =>
      mongo.run(async () => {
        const given = Object.fromEntries(Object.entries(edits).filter(([, value]) => value !== undefined));
        const update = { $set: { ...given, stamp: randomUUID() } };
        const options = { ...durably, returnDocument: 'after', projection: { stamp: 0 } } as const;
        const edited = await collections.findOneAndUpdate({ _id }, update, options).lean();
        return edited ? recordOf(edited) : undefined;
      }),
    async remove(ids) {
      if (ids.length > 0) await mongo.run(() => collections.deleteMany({ _id: { $in: [...ids] } }, durably));
    },
  };
}
