import type { ScanState } from '../../../generated/catalog.js';
import { DURABLE, type Mongo, unlessDuplicate } from '../../../platform/database/mongodb.js';
import type { ScanRecord, ScanStore } from '../store.js';
import type { Models, ScanDocument } from './models.js';

const LEASE_ID = 'library';
const UNFINISHED: ScanState[] = ['SCAN_STATE_QUEUED', 'SCAN_STATE_RUNNING'];

const recordOf = ({ _id, ...scan }: ScanDocument): ScanRecord => ({ ...scan, id: _id });

export function scanStore(mongo: Mongo, { scans, leases }: Models): ScanStore {
  const durably = { writeConcern: DURABLE };
  return {
    get: (id) =>
      mongo.run(async () => {
        const found = await scans.findById(id).lean();
        return found ? recordOf(found) : undefined;
      }),
    latest: (limit) =>
      mongo.run(async () => {
        const found = await scans.find({}, { problems: 0, changes: 0 }).sort({ _id: -1 }).limit(limit).lean();
        return found.map((scan) => recordOf({ ...scan, problems: [], changes: [] }));
      }),
    unfinished: () =>
      mongo.run(async () =>
        (
          await scans
            .find({ state: { $in: UNFINISHED } })
            .sort({ _id: 1 })
            .lean()
        ).map(recordOf),
      ),
    async add({ id: _id, ...scan }) {
      await mongo.run(() => scans.updateOne({ _id }, { $setOnInsert: scan }, { ...durably, upsert: true }));
    },
    async update(_id, fields) {
      const options = fields.state ? durably : {};
      await mongo.run(() => scans.updateOne({ _id, state: { $in: UNFINISHED } }, { $set: fields }, options));
    },
    async trim(lastId) {
      await mongo.run(() => scans.deleteMany({ _id: { $lte: lastId }, state: { $nin: UNFINISHED } }));
    },
    lease: () =>
      mongo.run(async () => {
        const { token = '', scanId = 0, expiresAt = 0 } = (await leases.findById(LEASE_ID).lean()) ?? {};
        return { token, scanId, expiresAt };
      }),
    swapLease: (lease, expected) =>
      mongo.run(() =>
        unlessDuplicate(async () => {
          // The empty token stands for no document, so only it may make one.
          const options = { ...durably, upsert: expected.token === '' };
          const result = await leases.updateOne({ _id: LEASE_ID, ...expected }, { $set: lease }, options);
          return result.matchedCount + result.upsertedCount === 1;
        }),
      ),
  };
}
