import { Schema } from 'mongoose';
import { DURABLE, openMongo, unlessDuplicate } from '../../platform/database/mongodb.js';
import type { MailStore } from './store.js';

const FORMAT = 1;
const TEXT = { type: String, required: true } as const;

const idOf = (kind: string, key: string): string => `${kind} ${key}`;

export function openMongoStore(url: string): MailStore {
  const mongo = openMongo(url, 'mail', FORMAT);
  const records = mongo.connection.model(
    'Record',
    new Schema(
      { _id: TEXT, kind: { ...TEXT, index: true }, key: TEXT, stamp: TEXT, body: TEXT },
      { versionKey: false, writeConcern: DURABLE },
    ),
    'mail_records',
  );

  return {
    get: (kind, key) => mongo.run(async () => (await records.findById(idOf(kind, key)).lean()) ?? undefined),
    list: (kind) => mongo.run(async () => records.find({ kind }).lean()),
    insert: (record) =>
      mongo.run(() =>
        unlessDuplicate(async () =>
          Boolean(await records.create({ _id: idOf(record.kind, record.key), ...record })),
        ),
      ),
    replace: ({ kind, key, stamp, body }, oldStamp) =>
      mongo.run(async () => {
        const done = await records.updateOne(
          { _id: idOf(kind, key), stamp: oldStamp },
          { $set: { stamp, body } },
        );
        return done.matchedCount === 1;
      }),
    remove: (kind, key, stamp) =>
      mongo.run(async () => (await records.deleteOne({ _id: idOf(kind, key), stamp })).deletedCount === 1),
    close: () => mongo.close(),
  };
}
