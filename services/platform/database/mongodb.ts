import mongoose, { type Connection, Schema } from 'mongoose';
import { platformError } from '../error-codes.js';
import { codeOf, GalleryError } from '../errors.js';
import { fullDisk } from '../full-disk.js';
import { newerFormat } from './format.js';

/** For the owner's decisions: a write is safe from a crash only once it is in MongoDB's journal. */
export const DURABLE = { w: 'majority', j: true } as const;

export interface Mongo {
  /** Declare models on it at once. Use them only inside `run`. */
  connection: Connection;
  /** Runs work once connected and set up. A server that does not answer is a GalleryError `unavailable`. */
  run<T>(work: () => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

function isDuplicateKey(error: unknown): boolean {
  return codeOf(error) === 11000;
}

/** For a write that says whether it won a race: false too where another writer made the document first. */
export async function unlessDuplicate(write: () => Promise<boolean>): Promise<boolean> {
  try {
    return await write();
  } catch (error) {
    if (isDuplicateKey(error)) return false;
    throw error;
  }
}

/**
 * Connects on first use, and again after a failure, so that a service may start before its database.
 * It then refuses a newer format, builds the indexes of the declared models, and marks an older format as
 * this one, so that earlier releases refuse it. Each step can be repeated, also by several replicas at once.
 */
export function openMongo(url: string, owner: string, formatVersion: number): Mongo {
  const connection = mongoose.createConnection();
  // Failures surface in `run`. Without a listener they would end the process.
  connection.on('error', () => undefined);
  const formats = connection.model('Format', new Schema({ _id: String, version: Number }), 'formats');
  let setUp: Promise<void> | undefined;

  async function connect(): Promise<void> {
    await connection.openUri(url, {
      dbName: /^[^/]+\/\/[^/]+\/[^?]/.test(url) ? undefined : 'vitrine',
      bufferCommands: false,
      autoIndex: false,
      autoCreate: false,
      // A secondary may lag, and would confirm a revision that is out of date.
      readPreference: 'primary',
      serverSelectionTimeoutMS: 3000,
      connectTimeoutMS: 5000,
      socketTimeoutMS: 60_000,
      heartbeatFrequencyMS: 2000,
      maxPoolSize: 20,
      waitQueueTimeoutMS: 10_000,
    });
    const stored = await formats.findById(owner).lean();
    if (stored?.version && stored.version > formatVersion) {
      throw newerFormat(`The ${owner} data in MongoDB`, stored.version, formatVersion);
    }
    for (const model of Object.values(connection.models)) await model.createIndexes();
    if (stored?.version === formatVersion) return;
    await formats
      .updateOne(
        { _id: owner },
        { $max: { version: formatVersion } },
        { upsert: true, writeConcern: DURABLE },
      )
      .catch((error: unknown) => {
        if (!isDuplicateKey(error)) throw error;
      });
  }

  return {
    connection,
    async run(work) {
      try {
        await (setUp ??= connect().catch((error: unknown) => {
          setUp = undefined;
          throw error;
        }));
        return await work();
      } catch (cause) {
        const fromDriver =
          cause instanceof mongoose.mongo.MongoError || connection.readyState !== mongoose.STATES.connected;
        if (cause instanceof GalleryError || !fromDriver) throw cause;
        throw fullDisk(cause) ?? platformError('database-unavailable', { cause });
      }
    },
    close: () => connection.destroy(),
  };
}
