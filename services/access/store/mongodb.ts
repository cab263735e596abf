import { Schema } from 'mongoose';
import { DURABLE, openMongo, unlessDuplicate } from '../../platform/database/mongodb.js';
import type { AccessStore } from './store.js';

const FORMAT = 1;
const OPTIONS = { versionKey: false, writeConcern: DURABLE } as const;
const NUMBER = { type: Number, required: true } as const;
const TEXT = { type: String, required: true } as const;

export function openMongoStore(url: string): AccessStore {
  const mongo = openMongo(url, 'access', FORMAT);
  const { connection } = mongo;
  const journal = connection.model(
    'Entry',
    new Schema({ _id: NUMBER, stamp: TEXT, body: TEXT }, OPTIONS),
    'access_journal',
  );
  const sessions = connection.model(
    'Session',
    new Schema({ _id: TEXT, expiresAt: { ...NUMBER, index: true }, body: TEXT }, OPTIONS),
    'access_sessions',
  );
  const uses = connection.model(
    'LinkUse',
    new Schema({ _id: NUMBER, usedAt: NUMBER }, OPTIONS),
    'access_link_uses',
  );

  return {
    append: ({ revision, stamp, body }) =>
      mongo.run(() =>
        unlessDuplicate(async () => {
          await journal.create({ _id: revision, stamp, body });
          return true;
        }),
      ),
    entries: (revisions) =>
      mongo.run(async () => {
        const found = await journal.find({ _id: { $in: [...revisions] } }).lean();
        return found
          .map(({ _id, stamp, body }) => ({ revision: _id, stamp, body }))
          .sort((a, b) => a.revision - b.revision);
      }),
    stamps: (revisions) =>
      mongo.run(async () => {
        const found = await journal.find({ _id: { $in: [...revisions] } }, { stamp: 1 }).lean();
        return new Map(found.map(({ _id, stamp }) => [_id, stamp]));
      }),
    replace: ({ revision, stamp, body }, oldStamp) =>
      mongo.run(async () => {
        const { matchedCount } = await journal.updateOne(
          { _id: revision, stamp: oldStamp },
          { $set: { stamp, body } },
        );
        return matchedCount === 1;
      }),
    // MongoDB's files and oplog are its operator's to manage.
    wipeFreeSpace: () => Promise.resolve(),
    putSession: ({ tokenHash, expiresAt, body }) =>
      mongo.run(async () => {
        await sessions.updateOne({ _id: tokenHash }, { $set: { expiresAt, body } }, { upsert: true });
      }),
    session: (tokenHash) =>
      mongo.run(async () => {
        const found = await sessions.findById(tokenHash).lean();
        return found ? { tokenHash, expiresAt: found.expiresAt, body: found.body } : undefined;
      }),
    sessions: (now) =>
      mongo.run(async () => {
        const found = await sessions.find({ expiresAt: { $gt: now } }).lean();
        return found.map(({ _id, expiresAt, body }) => ({ tokenHash: _id, expiresAt, body }));
      }),
    dropExpiredSessions: (now) =>
      mongo.run(async () => void (await sessions.deleteMany({ expiresAt: { $lte: now } }))),
    noteLinkUse: (linkId, usedAt) =>
      mongo.run(
        async () => void (await uses.updateOne({ _id: linkId }, { $set: { usedAt } }, { upsert: true })),
      ),
    linkUses: () =>
      mongo.run(async () => new Map((await uses.find().lean()).map(({ _id, usedAt }) => [_id, usedAt]))),
    close: () => mongo.close(),
  };
}
