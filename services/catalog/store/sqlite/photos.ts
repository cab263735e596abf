import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { MessageTypeDefinition } from '@grpc/proto-loader';
import type { Photo } from '../../../generated/catalog.js';
import { lookUp } from '../../../platform/rpc/contracts.js';
import { folderOfPhoto, searchTextOf } from '../photo-fields.js';
import type { FailureStore, PhotoFilter, PhotoStore } from '../store.js';
import { IN_LIST, list, type Queries, type Value } from './queries.js';

/** A few milliseconds of searching. */
const SEARCH_SLICE_ROWS = 20_000;

function conditionOf(filter: PhotoFilter): [sql: string, ...values: Value[]] {
  if (filter === 'all') return ['photos WHERE TRUE'];
  if (filter === 'missing') return ['photos INDEXED BY missing_photos WHERE missing = 1'];
  if ('albumId' in filter) {
    return ['photos INDEXED BY album_photos WHERE missing = 0 AND album_id = ?', filter.albumId];
  }
  return [`photos INDEXED BY folder_photos WHERE missing = 0 AND folder ${IN_LIST}`, list(filter.folders)];
}

export function photoStore(sql: Queries): PhotoStore {
  const message = lookUp('vitrine.catalog.v1.Photo') as unknown as MessageTypeDefinition<Photo, Photo>;
  const select = async (rest: string, ...values: Value[]): Promise<Photo[]> =>
    (await sql.rows<[Buffer]>(`SELECT record FROM ${rest}`, ...values)).map(([record]) =>
      message.deserialize(record),
    );

  return {
    get: (ids) => select(`photos WHERE id ${IN_LIST}`, list(ids)),
    page(filter, afterId, limit) {
      const [condition, ...values] = conditionOf(filter);
      const ids = `SELECT id FROM ${condition} AND id > ? ORDER BY id LIMIT ?`;
      return select(`photos WHERE id IN (${ids}) ORDER BY id`, ...values, afterId, limit);
    },
    missing: async (offset, limit) => ({
      photos: await select('photos WHERE missing = 1 ORDER BY id LIMIT ? OFFSET ?', limit, offset),
      total: await sql.number('SELECT count(*) FROM photos WHERE missing = 1'),
    }),
    async search(words) {
      // The first word alone rules out most rows, at a fraction of the cost.
      const query = `
        SELECT json_group_array(id) FILTER (WHERE instr(text, ?1) AND NOT EXISTS
          (SELECT 1 FROM json_each(?2) WHERE NOT instr(slice.text, value))), coalesce(max(id), 0)
        FROM (SELECT id, text FROM search_texts WHERE id > ?3 ORDER BY id LIMIT ${SEARCH_SLICE_ROWS}) AS slice`;
      const [first = '', ...others] = words.toSorted((a, b) => b.length - a.length);
      const found: number[][] = [];
      for (let afterId = 0; ; await yieldToEventLoop()) {
        const [[ids, lastId] = ['[]', 0]] = await sql.rows<[string, number]>(
          query,
          first,
          list(others),
          afterId,
        );
        if (lastId === 0) return found.flat();
        found.push(JSON.parse(ids) as number[]);
        afterId = lastId;
      }
    },
    put: (photos) =>
      sql.each(photos, (photo, run) => {
        const { id, albumId, missing } = photo;
        const record = message.serialize(photo);
        run(
          'REPLACE INTO photos VALUES (?, ?, ?, ?, ?)',
          id,
          albumId,
          folderOfPhoto(photo),
          Number(missing),
          record,
        );
        const text = searchTextOf(photo);
        if (text) run('REPLACE INTO search_texts VALUES (?, ?)', id, text);
        else run('DELETE FROM search_texts WHERE id = ?', id);
      }),
    remove: (ids) =>
      sql.each(ids, (id, run) => {
        run('DELETE FROM photos WHERE id = ?', id);
        run('DELETE FROM search_texts WHERE id = ?', id);
      }),
  };
}

export function failureStore(sql: Queries): FailureStore {
  return {
    async list(limit) {
      const rows = await sql.rows<[number, string, string]>(
        'SELECT photo_id, path, reason FROM render_failures ORDER BY photo_id LIMIT ?',
        limit,
      );
      return {
        failures: rows.map(([photoId, path, reason]) => ({ photoId, path, reason })),
        total: await sql.number('SELECT count(*) FROM render_failures'),
      };
    },
    async put({ photoId, path, reason }) {
      await sql.run('REPLACE INTO render_failures VALUES (?, ?, ?)', photoId, path, reason);
    },
    async remove(photoIds) {
      await sql.run(`DELETE FROM render_failures WHERE photo_id ${IN_LIST}`, list(photoIds));
    },
  };
}
