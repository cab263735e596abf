// Writes the tables that photos are found by. `photo_fields` has a row for each photo that is not missing,
// and the full-text index `photo_terms` leads from a term to those rows.
import type { Photo } from '../../../generated/catalog.js';
import { decodePhoto } from '../../../media/photo-record.js';
import { searchTextOf, termsOf } from '../photo-fields.js';
import { IN_LIST, insertRows, list, SLICE_ROWS, type Transaction, type Value } from './queries.js';

/** The index would split a term at ASCII punctuation, so one other character stands for all of that. */
export function tokensOf(terms: readonly string[]): string {
  return terms.join(' ').replace(/[^ a-z0-9\x80-\uffff]/g, '¤');
}

/** In one statement and by rising id, or the index would write a new segment for every photo. */
function writeTerms(
  { run }: Transaction,
  action: 'add' | 'delete',
  texts: [id: number, text: string][],
): void {
  if (texts.length === 0) return;
  const tokens = texts.sort(([a], [b]) => a - b).map(([id, text]) => [id, tokensOf(termsOf(text))]);
  run(
    'INSERT INTO photo_terms (photo_terms, rowid, terms) SELECT ?, CAST(key AS INTEGER), value FROM json_each(?)',
    action === 'delete' ? action : null,
    JSON.stringify(Object.fromEntries(tokens)),
  );
}

/** Takes photos by id, with undefined for one that has been removed. */
export function updateIndex(transaction: Transaction, photos: ReadonlyMap<number, Photo | undefined>): void {
  const { rows, run } = transaction;
  const ids = list([...photos.keys()]);
  const outdated = new Map(
    rows<[number, string]>(`SELECT id, text FROM photo_fields WHERE id ${IN_LIST} AND text != ''`, ids),
  );
  const fields: Value[][] = [];
  const added: [number, string][] = [];
  run(`DELETE FROM photo_fields WHERE id ${IN_LIST}`, ids);
  run(`DELETE FROM search_texts WHERE id ${IN_LIST}`, ids);
  for (const [id, photo] of photos) {
    if (!photo || photo.missing) continue;
    const text = searchTextOf(photo);
    const picture = photo.original?.pictureDigest ?? '';
    fields.push([id, photo.albumId, picture, text]);
    if (outdated.get(id) === text) outdated.delete(id);
    else if (text) added.push([id, text]);
  }
  insertRows(transaction, 'INSERT INTO photo_fields', fields);
  writeTerms(transaction, 'delete', [...outdated]);
  writeTerms(transaction, 'add', added);
}

/** The progress is written in the same transaction, so after a crash it goes on where it stopped. */
export function indexNextBatch(transaction: Transaction): void {
  const photos = transaction
    .rows<[Buffer]>(
      `SELECT record FROM photos WHERE id > (SELECT last_id FROM indexing_progress) ORDER BY id LIMIT ${SLICE_ROWS}`,
    )
    .map(([record]) => decodePhoto(record));
  updateIndex(transaction, new Map(photos.map((photo) => [photo.id, photo])));
  const last = photos[SLICE_ROWS - 1];
  if (last) transaction.run('UPDATE indexing_progress SET last_id = ?', last.id);
  else transaction.run('DELETE FROM indexing_progress');
}
