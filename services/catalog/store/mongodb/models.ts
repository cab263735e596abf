import { type Connection, type Model, type mongo, Schema } from 'mongoose';
import type { Folder, Photo, RenderFailure } from '../../../generated/catalog.js';
import type { AlbumSummary, CollectionRecord, Lease, ScanRecord } from '../store.js';

/** Written as a Buffer, and read back as a Binary. */
type Bytes = Buffer | mongo.Binary;

type AlbumDocument = Omit<AlbumSummary, 'id'> & { _id: number; roster: Bytes; tiledRevision?: number };
/** One of format 1 is not `indexed` and has no `terms`. Any may lack the fields that Photo has gained since. */
export type PhotoDocument = Omit<Photo, 'id'> & {
  _id: number;
  folder: string;
  searchText?: string;
  indexed?: boolean;
  terms?: string[];
};
export type CollectionDocument = Omit<CollectionRecord, 'id'> & { _id: number; stamp: string };
export type FolderDocument = Omit<Folder, 'path' | 'memo'> & { _id: string; memo: Bytes };
export type ScanDocument = Omit<ScanRecord, 'id'> & { _id: number };

export interface Models {
  albums: Model<AlbumDocument>;
  collections: Model<CollectionDocument>;
  photos: Model<PhotoDocument>;
  indexes: Model<{ _id: number; revision: number; format: string; packed: Bytes }>;
  tiles: Models['indexes'];
  placeholders: Model<{ _id: number; record: Bytes }>;
  folders: Model<FolderDocument>;
  failures: Model<Omit<RenderFailure, 'photoId'> & { _id: number }>;
  scans: Model<ScanDocument>;
  leases: Model<Lease & { _id: string }>;
  counters: Model<{ _id: string; value: number }>;
}

export function bufferOf(bytes: Bytes): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.read(0, bytes.length()));
}

const ALBUM = {
  _id: Number,
  revision: Number,
  source: {
    path: String,
    category: String,
    name: String,
    date: String,
    datePrecision: String,
    endDate: String,
    formerPath: String,
  },
  edits: Schema.Types.Mixed,
  missing: Boolean,
  addedAt: Number,
  roster: Buffer,
  rosterRevision: Number,
  renderedRevision: Number,
  tiledRevision: Number,
  photoCount: Number,
  lastPhotoCount: Number,
};

const ALBUM_INDEX = { _id: Number, revision: Number, format: String, packed: Buffer };

const COLLECTION = {
  _id: Number,
  stamp: String,
  path: String,
  scannedName: String,
  missing: Boolean,
  name: String,
  description: String,
  coverPhotoId: Number,
};

// The protos define the parts that are Mixed.
const PHOTO = {
  _id: Number,
  albumId: Number,
  folder: String,
  filename: String,
  original: Schema.Types.Mixed,
  media: Schema.Types.Mixed,
  takenAt: String,
  takenPrecision: String,
  sequence: Number,
  versions: Schema.Types.Mixed,
  role: String,
  versionChosen: Boolean,
  clipShown: Boolean,
  formerIds: [Number],
  missingSince: Number,
  missing: Boolean,
  otherFingerprints: [String],
  addedAt: Number,
  searchText: String,
  indexed: Boolean,
  terms: [String],
};

export const INDEXED_INDEX = { indexed: 1 } as const;
export const TERM_INDEX = { terms: 1 } as const;
export const PICTURE_INDEX = { 'original.pictureDigest': 1 } as const;
/** Most photos have no caption. */
const SPARSE_INDEXES: object[] = [TERM_INDEX];

const SCAN = {
  _id: Number,
  state: String,
  options: Schema.Types.Mixed,
  queuedAt: Number,
  startedAt: Number,
  finishedAt: Number,
  counts: Schema.Types.Mixed,
  problems: Schema.Types.Mixed,
  changes: Schema.Types.Mixed,
  message: String,
  code: String,
  parameters: Schema.Types.Mixed,
  attempts: Number,
};

export function declareModels(connection: Connection): Models {
  function model<T>(name: string, fields: object, ...indexes: Record<string, 1>[]): Model<T> {
    // Inferring a document's type from its fields takes the type checker gigabytes, so it is stated.
    const schema = new Schema<T>(fields as never, { versionKey: false, minimize: false, id: false });
    for (const index of indexes) schema.index(index, { sparse: SPARSE_INDEXES.includes(index) });
    return connection.model<T>(name, schema, name);
  }

  return {
    albums: model('albums', ALBUM, { missing: 1, revision: 1, _id: 1 }),
    collections: model('collections', COLLECTION),
    photos: model(
      'photos',
      PHOTO,
      { albumId: 1, missing: 1, _id: 1 },
      { folder: 1, missing: 1, _id: 1 },
      { missing: 1, _id: 1 },
      INDEXED_INDEX,
      TERM_INDEX,
      PICTURE_INDEX,
    ),
    indexes: model('album_indexes', ALBUM_INDEX),
    tiles: model('album_tiles', ALBUM_INDEX),
    placeholders: model('placeholders', { _id: Number, record: Buffer }),
    folders: model('folders', { _id: String, digest: String, problemCount: Number, memo: Buffer }),
    failures: model('render_failures', {
      _id: Number,
      path: String,
      reason: String,
      code: String,
      parameters: Schema.Types.Mixed,
    }),
    scans: model('scans', SCAN, { state: 1 }),
    leases: model('catalog_leases', { _id: String, token: String, scanId: Number, expiresAt: Number }),
    counters: model('catalog_counters', { _id: String, value: Number }),
  };
}
