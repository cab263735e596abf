import { join } from 'node:path';
import { openSqlite } from '../../../platform/database/sqlite.js';
import type { CatalogStore, CounterStore } from '../store.js';
import { albumStore } from './albums.js';
import { collectionStore } from './collections.js';
import { photoFinder } from './finder.js';
import { folderStore } from './folders.js';
import { indexStore } from './indexes.js';
import { failureStore, photoStore } from './photos.js';
import { placeholderStore } from './placeholders.js';
import { createQueries, type Queries } from './queries.js';
import { scanStore } from './scans.js';

// An album's and a scan's `record` is JSON. A photo's is its Photo message, a third of the size.
const MIGRATIONS = [
  `CREATE TABLE counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL);
   CREATE TABLE albums (
     id INTEGER PRIMARY KEY, revision INTEGER NOT NULL, missing INTEGER NOT NULL,
     rendered_revision INTEGER NOT NULL DEFAULT 0, photo_count INTEGER NOT NULL,
     record TEXT NOT NULL, roster BLOB NOT NULL);
   CREATE INDEX album_revisions ON albums (missing, revision);
   CREATE TABLE photos (
     id INTEGER PRIMARY KEY, album_id INTEGER NOT NULL, folder TEXT NOT NULL,
     missing INTEGER NOT NULL, record BLOB NOT NULL);
   CREATE INDEX album_photos ON photos (album_id) WHERE missing = 0;
   CREATE INDEX folder_photos ON photos (folder) WHERE missing = 0;
   CREATE INDEX missing_photos ON photos (missing) WHERE missing = 1;
   CREATE TABLE search_texts (id INTEGER PRIMARY KEY, text TEXT NOT NULL);
   CREATE TABLE render_failures (photo_id INTEGER PRIMARY KEY, path TEXT NOT NULL, reason TEXT NOT NULL);
   CREATE TABLE folders (
     path TEXT PRIMARY KEY, digest TEXT NOT NULL, problem_count INTEGER NOT NULL, memo BLOB NOT NULL);
   CREATE TABLE scans (
     id INTEGER PRIMARY KEY, finished INTEGER NOT NULL, record TEXT NOT NULL, notes TEXT NOT NULL);
   CREATE INDEX unfinished_scans ON scans (finished)`,
  // It only adds empty tables and columns, so it takes no time. `indexOlderPhotos` fills the tables while
  // the gallery runs, empties `search_texts` as it goes, and notes in `indexing_progress` how far it has come.
  `CREATE TABLE photo_fields (
     id INTEGER PRIMARY KEY, album_id INTEGER NOT NULL, picture TEXT NOT NULL, text TEXT NOT NULL);
   CREATE VIRTUAL TABLE photo_terms USING fts5 (
     terms, content = '', detail = none, columnsize = 0, tokenize = 'ascii');
   INSERT INTO photo_terms (photo_terms, rank) VALUES ('automerge', 12);
   CREATE TABLE collections (
     id INTEGER PRIMARY KEY, stamp TEXT NOT NULL, scanned TEXT NOT NULL, edits TEXT NOT NULL);
   CREATE TABLE album_indexes (
     id INTEGER PRIMARY KEY, revision INTEGER NOT NULL, format TEXT NOT NULL, packed BLOB NOT NULL);
   CREATE TABLE indexing_progress (last_id INTEGER NOT NULL);
   INSERT INTO indexing_progress SELECT 0 FROM photos LIMIT 1;
   ALTER TABLE render_failures ADD COLUMN code TEXT NOT NULL DEFAULT '';
   ALTER TABLE render_failures ADD COLUMN parameters TEXT NOT NULL DEFAULT '{}'`,
];

// These hold only what can be made again, and a release that does not know them loses nothing by that.
// So they are no part of the format, and are added wherever they are lacking.
const DERIVED_TABLES = `
  CREATE INDEX IF NOT EXISTS album_states ON albums (missing, rendered_revision, revision, photo_count);
  CREATE TABLE IF NOT EXISTS tiled_revisions (album_id INTEGER PRIMARY KEY, revision INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS placeholders (photo_id INTEGER PRIMARY KEY, record BLOB NOT NULL);
  CREATE TABLE IF NOT EXISTS album_tiles (
    id INTEGER PRIMARY KEY, revision INTEGER NOT NULL, format TEXT NOT NULL, packed BLOB NOT NULL)`;

function counterStore(sql: Queries): CounterStore {
  const upsert = 'INSERT INTO counters VALUES (?, ?) ON CONFLICT DO UPDATE SET value =';
  return {
    read: (counter) => sql.number('SELECT value FROM counters WHERE name = ?', counter),
    add: (counter, amount) => sql.number(`${upsert} value + excluded.value RETURNING value`, counter, amount),
    async raise(counter, atLeast) {
      await sql.run(`${upsert} max(value, excluded.value)`, counter, atLeast);
    },
  };
}

export function openSqliteStore(folder: string): CatalogStore {
  const database = openSqlite(join(folder, 'catalog.db'), MIGRATIONS);
  database.exec(DERIVED_TABLES);
  const sql = createQueries(database);
  return {
    albums: albumStore(sql),
    collections: collectionStore(sql),
    photos: photoStore(sql),
    finder: photoFinder(sql),
    indexes: indexStore(sql, 'album_indexes'),
    tiles: indexStore(sql, 'album_tiles'),
    placeholders: placeholderStore(sql),
    folders: folderStore(sql),
    failures: failureStore(sql),
    scans: scanStore(sql),
    counters: counterStore(sql),
    close: () => sql.close(),
  };
}
