import { inBatches } from '../../../platform/batches.js';
import { DURABLE, type Mongo, unlessDuplicate } from '../../../platform/database/mongodb.js';
import { manifestLength } from '../../../media/manifest.js';
import type { AlbumStore } from '../store.js';
import { bufferOf, type Models } from './models.js';

/** Half of the connection pool. */
const SWAPS_AT_ONCE = 10;

const STATES = {
  missing: { missing: true },
  changed: { missing: false, $expr: { $lt: ['$renderedRevision', '$revision'] } },
};

export function albumStore(mongo: Mongo, { albums }: Models): AlbumStore {
  const durably = { writeConcern: DURABLE };
  const store: AlbumStore = {
    get: (ids) =>
      mongo.run(async () => {
        const found = await albums
          .find({ _id: { $in: [...ids] } }, { photoCount: 0, renderedRevision: 0, tiledRevision: 0 })
          .lean();
        return found.map(({ _id, roster, ...album }) => ({ ...album, id: _id, roster: bufferOf(roster) }));
      }),
    summaries: (only) =>
      mongo.run(async () => {
        const found = await albums
          .find(only ? STATES[only] : {}, { roster: 0, tiledRevision: 0 })
          .sort({ _id: 1 })
          .lean();
        return found.map(({ _id, ...album }) => ({ ...album, id: _id }));
      }),
    photoCount: () =>
      mongo.run(async () => {
        const [sum] = await albums.aggregate<{ photos: number }>([
          { $match: { missing: false } },
          { $group: { _id: null, photos: { $sum: '$photoCount' } } },
        ]);
        return sum?.photos ?? 0;
      }),
    revisions: () =>
      mongo.run(async () => {
        const found = await albums.find({ missing: false }, { revision: 1 }).lean();
        return found.map(({ _id, revision }) => ({ id: _id, revision }));
      }),
    swap: ({ id: _id, ...album }, revision) =>
      mongo.run(async () => {
        const fields = { ...album, photoCount: manifestLength(album.roster) };
        if (revision !== undefined) {
          return (await albums.updateOne({ _id, revision }, { $set: fields }, durably)).matchedCount === 1;
        }
        return unlessDuplicate(async () => {
          const insert = { $setOnInsert: { ...fields, renderedRevision: 0 } };
          return (await albums.updateOne({ _id }, insert, { ...durably, upsert: true })).upsertedCount === 1;
        });
      }),
    // Side by side, so that they share MongoDB's flushes of its journal.
    async swapEach(swaps) {
      const written: boolean[] = [];
      for (const batch of inBatches(swaps, SWAPS_AT_ONCE))
        written.push(...(await Promise.all(batch.map((swap) => store.swap(...swap)))));
      return written;
    },
    async markRendered(_id, renderedRevision) {
      await mongo.run(() => albums.updateOne({ _id }, { $max: { renderedRevision } }));
    },
    async markTiled(_id, tiledRevision) {
      await mongo.run(() => albums.updateOne({ _id }, { $max: { tiledRevision } }));
    },
    tiledRevisions: () =>
      mongo.run(async () => {
        const found = await albums.find({ tiledRevision: { $gt: 0 } }, { tiledRevision: 1 }).lean();
        return new Map(found.map(({ _id, tiledRevision = 0 }) => [_id, tiledRevision]));
      }),
    async remove(ids) {
      await mongo.run(() => albums.deleteMany({ _id: { $in: [...ids] } }, durably));
    },
  };
  return store;
}
