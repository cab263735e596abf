import type { UpdateQuery } from 'mongoose';
import type { Mongo } from '../../../platform/database/mongodb.js';
import type { FolderStore } from '../store.js';
import { bufferOf, type FolderDocument, type Models } from './models.js';

const NO_MEMO = Buffer.alloc(0);

export function folderStore(mongo: Mongo, { folders }: Models): FolderStore {
  async function upsert(updates: [path: string, update: UpdateQuery<FolderDocument>][]): Promise<void> {
    if (updates.length === 0) return;
    const writes = updates.map(([_id, update]) => ({ updateOne: { filter: { _id }, update, upsert: true } }));
    await mongo.run(() => folders.bulkWrite(writes));
  }

  return {
    list: () =>
      mongo.run(async () => {
        const found = await folders.find({}, { memo: 0 }).lean();
        return found.map(({ _id, ...folder }) => ({ ...folder, path: _id, memo: NO_MEMO }));
      }),
    get: (paths) =>
      mongo.run(async () => {
        const found = await folders.find({ _id: { $in: [...paths] } }).lean();
        return found.map(({ _id, memo, ...folder }) => ({ ...folder, path: _id, memo: bufferOf(memo) }));
      }),
    unsettle: (paths) =>
      upsert(
        paths.map((path) => [
          path,
          { $set: { digest: '' }, $setOnInsert: { problemCount: 0, memo: NO_MEMO } },
        ]),
      ),
    put: (records) => upsert(records.map(({ path, ...folder }) => [path, { $set: folder }])),
    async remove(paths) {
      await mongo.run(() => folders.deleteMany({ _id: { $in: [...paths] } }));
    },
  };
}
