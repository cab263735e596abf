import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { MAX_ID } from '../../../platform/ids.js';
import { assertOnlyWords, termsToLookUp } from '../photo-fields.js';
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

function conditionsOf({ scope, words, albumIds, dateKeys, area }: PhotoCriteria): Clause[] {
  const conditions: Clause[] = [];
  if (dateKeys) conditions.push(['date_key > ? AND date_key < ?', dateKeys.above, dateKeys.below]);
  if (area) {
    const longitude = `(longitude >= ? ${area.west > area.east ? 'OR' : 'AND'} longitude <= ?)`;
    conditions.push([
      `latitude BETWEEN ? AND ? AND ${longitude}`,
      area.south,
      area.north,
      area.west,
      area.east,
    ]);
  }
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

  /** The rows that may match, as tables each with its first condition. No photo is in two of them. */
  async function* candidates(criteria: PhotoCriteria): AsyncGenerator<Clause> {
    if (!(await isIndexed())) {
      assertOnlyWords(criteria);
      yield* withAnyText();
    } else if (criteria.words.length > 0) yield* withTerms(criteria.words);
    else yield [`photo_fields INDEXED BY ${criteria.area ? 'photo_positions' : 'photo_dates'} WHERE TRUE`];
  }

  /** The rows of one statement over each table of candidates. */
  async function* select<Row extends Value[]>(
    columns: string,
    criteria: PhotoCriteria,
    [ending, ...lastValues]: Clause = [''],
  ): AsyncGenerator<Row[]> {
    const conditions = conditionsOf(criteria);
    for await (const source of candidates(criteria)) {
      const clauses = [source, ...conditions];
      yield await sql.rows<Row>(
        `SELECT ${columns} FROM ${clauses.map(([text]) => text).join(' AND ')} ${ending}`,
        ...clauses.flatMap(([, ...values]) => values),
        ...lastValues,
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
    async count(criteria) {
      let total = 0;
      for await (const [row] of select<[number]>('count(*)', criteria)) total += row?.[0] ?? 0;
      return total;
    },
    async dateKeys(criteria, direction, limit) {
      const ending: Clause = [`ORDER BY date_key ${direction === 'falling' ? 'DESC' : 'ASC'} LIMIT ?`, limit];
      const dated = { dateKeys: { above: '', below: '~' }, ...criteria };
      const keys: string[] = [];
      for await (const rows of select<[string]>('date_key', dated, ending)) keys.push(...rows.flat());
      keys.sort();
      return (direction === 'falling' ? keys.reverse() : keys).slice(0, limit);
    },
    async indexOlderPhotos() {
      if (await isIndexed()) return false;
      await sql.transaction(indexNextBatch);
      return true;
    },
  };
}
