import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { MAX_ID } from '../../../platform/ids.js';
import { termsToLookUp } from '../photo-fields.js';
import type { PhotoCriteria, PhotoFinder } from '../store.js';
import { indexNextBatch, tokensOf } from './indexing.js';
import { IN_LIST, list, type Queries, type Value } from './queries.js';

/** A search for a common word gives way to other requests after this many photos. */
const SEARCH_SLICE_ROWS = 20_000;

type Clause = [sql: string, ...values: Value[]];

/** Until every photo is indexed, each text is in one of two tables. */
const ALL_TEXTS = `(SELECT id, album_id, text FROM photo_fields
  UNION ALL SELECT search_texts.id, album_id, text FROM search_texts CROSS JOIN photos USING (id))`;

/** Numbers are bound as floats, and the full-text index narrows its work only by integers. */
const WITH_TERMS = 'photo_terms MATCH ? AND photo_terms.rowid >= CAST(? AS INTEGER)';

function conditionsOf({ scope, words, albumIds }: PhotoCriteria): Clause[] {
  const conditions: Clause[] = [];
  // The longest word alone rules out most rows, at a fraction of the cost of the list.
  const [longest, ...others] = words.toSorted((a, b) => b.length - a.length);
  if (longest) conditions.push(['instr(text, ?)', longest]);
  if (others.length > 0) {
    conditions.push(['NOT EXISTS (SELECT 1 FROM json_each(?) WHERE NOT instr(text, value))', list(others)]);
  }
  // The + keeps SQLite from choosing its way through the table by one of these lists.
  if (albumIds) conditions.push([`+album_id ${IN_LIST}`, list(albumIds)]);
  if (!scope.everything) {
    conditions.push([
      `(+album_id ${IN_LIST} OR +id ${IN_LIST})`,
      list(scope.albumIds),
      list(scope.includedPhotoIds),
    ]);
  }
  if (scope.excludedPhotoIds.length > 0)
    conditions.push([`+id NOT ${IN_LIST}`, list(scope.excludedPhotoIds)]);
  return conditions;
}

export function photoFinder(sql: Queries): PhotoFinder {
  const isIndexed = async (): Promise<boolean> =>
    (await sql.number('SELECT count(*) FROM indexing_progress')) === 0;

  /** The photos that have these words' terms, a slice at a time. */
  async function* withTerms(words: readonly string[]): AsyncGenerator<Clause> {
    const tokens = tokensOf(termsToLookUp(words));
    const nextSlice = `SELECT rowid FROM photo_terms WHERE ${WITH_TERMS} LIMIT 1 OFFSET ${SEARCH_SLICE_ROWS}`;
    const slice = `photo_terms CROSS JOIN photo_fields ON id = photo_terms.rowid
      WHERE ${WITH_TERMS} AND photo_terms.rowid < CAST(? AS INTEGER)`;
    for (let first = 1; first <= MAX_ID; await yieldToEventLoop()) {
      const next = (await sql.number(nextSlice, tokens, first)) || MAX_ID + 1;
      yield [slice, tokens, first, next];
      first = next;
    }
  }

  /** Every photo that may have a text, a slice at a time. */
  async function* withAnyText(): AsyncGenerator<Clause> {
    const nextId = (from: number): Promise<number> =>
      sql.number('SELECT min(id) FROM photos WHERE id >= ?', from);
    for (let first = await nextId(1); first > 0; first = await nextId(first + SEARCH_SLICE_ROWS)) {
      yield [`${ALL_TEXTS} WHERE id >= ? AND id < ?`, first, first + SEARCH_SLICE_ROWS];
      await yieldToEventLoop();
    }
  }

  /** The rows of one statement over each slice of the photos that may match. No photo is in two slices. */
  async function* select<Row extends Value[]>(
    columns: string,
    criteria: PhotoCriteria,
  ): AsyncGenerator<Row[]> {
    const conditions = conditionsOf(criteria);
    for await (const source of (await isIndexed()) ? withTerms(criteria.words) : withAnyText()) {
      const clauses = [source, ...conditions];
      yield await sql.rows<Row>(
        `SELECT ${columns} FROM ${clauses.map(([text]) => text).join(' AND ')}`,
        ...clauses.flatMap(([, ...values]) => values),
      );
    }
  }

  return {
    async idsByAlbum(criteria) {
      const found = new Map<number, number[]>();
      // As JSON, since libsql takes far longer to hand over as many rows.
      const columns = 'json_group_array(id), json_group_array(album_id)';
      for await (const [row = []] of select<string[]>(columns, criteria)) {
        const [ids = [], albumIds = []] = row.map((column) => JSON.parse(column) as number[]);
        ids.forEach((id, index) => {
          const albumId = albumIds[index] ?? 0;
          const known = found.get(albumId);
          if (known) known.push(id);
          else found.set(albumId, [id]);
        });
      }
      return found;
    },
    async indexOlderPhotos() {
      if (await isIndexed()) return false;
      await sql.transaction(indexNextBatch);
      return true;
    },
  };
}
