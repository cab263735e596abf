// Finds the rows of one album that meet the conditions of a search.
import { LINE_KINDS, mayHold } from '../../../media/album-index.js';
import { lowerBound } from '../../../platform/bisect.js';
import type { AlbumRows } from './album-rows.js';
import { HIDDEN, LOCATED, type Part, SEEN } from './photo-set.js';
import { countriesIn, KEY_SEPARATOR } from './place-names.js';
import { countsAt, isIn, type Spelling, type Term } from './terms.js';
import { fitsDay } from './typed-dates.js';
import type { LabelKind } from './types.js';

type Visit = (row: number) => void;

export interface Condition {
  /** False only if no row meets it. It costs far less than `visit`. */
  mayHold(rows: AlbumRows): boolean;
  /** Each row that meets it, perhaps more than once. Hidden rows may be among them, but no place that is not shown. */
  visit(part: Part, visit: Visit): void;
}

function visitLine({ rows, grants }: Part, line: number, visit: Visit): void {
  const needed = rows.isPlace(line) ? LOCATED : SEEN;
  const end = rows.rowStarts[line + 1] ?? 0;
  for (let at = rows.rowStarts[line] ?? 0; at < end; at++) {
    const row = rows.lineRows[at] ?? 0;
    if ((grants[row] ?? HIDDEN) >= needed) visit(row);
  }
}

/** Captions, keywords and file names match anywhere, and other names from the start of a word. */
function visitSpelling(part: Part, spelling: Spelling, inFileNames: boolean, visit: Visit): void {
  const { lines, lineStarts, lineKinds } = part.rows;
  let line = 0;
  for (let at = lines.indexOf(spelling.text); at >= 0;) {
    if (at >= (lineStarts[line + 1] ?? 0))
      line = lowerBound(lineKinds.length, (each) => (lineStarts[each + 1] ?? 0) > at);
    const kind = lineKinds[line];
    // They are the last lines.
    if (kind === LINE_KINDS.filename && !inFileNames) return;
    const inside = kind === LINE_KINDS.caption || kind === LINE_KINDS.keyword || kind === LINE_KINDS.filename;
    if (countsAt(lines, at, spelling, inside)) {
      visitLine(part, line, visit);
      at = lines.indexOf(spelling.text, lineStarts[++line]);
    } else {
      at = lines.indexOf(spelling.text, at + 1);
    }
  }
}

export function conditionOfTerm(term: Term, language: string): Condition {
  const { spellings, date, video } = term;
  const countries = countriesIn(language);
  const named = new Map<string, boolean>();
  const namesCountry = (code: string): boolean => {
    let answer = named.get(code);
    if (answer === undefined) named.set(code, (answer = isIn(countries.of(code).folded, term, false)));
    return answer;
  };
  const isDay = ({ day }: { day: number }): boolean => date !== undefined && fitsDay(date.pattern, day);
  return {
    mayHold: (rows) =>
      spellings.some(({ hashes }) => mayHold(rows.filter, hashes)) ||
      rows.countryCodes.some(namesCountry) ||
      (video && rows.videoRows.length > 0) ||
      (date !== undefined && rows.days.some(isDay)),
    visit(part, visit) {
      const { rows } = part;
      for (const spelling of spellings) {
        if (mayHold(rows.filter, spelling.hashes)) visitSpelling(part, spelling, !date?.inPhrase, visit);
      }
      if (rows.countryCodes.some(namesCountry)) {
        rows.labels.forEach(
          ({ countryCode }, line) => countryCode && namesCountry(countryCode) && visitLine(part, line, visit),
        );
      }
      if (video) rows.videoRows.forEach((row) => visit(row));
      if (!date) return;
      for (const { start, end } of rows.days.filter(isDay))
        for (let row = start; row < end; row++) visit(row);
    },
  };
}

/** A country or a region takes in the places that lie in it. */
export function conditionOfLabel({ kind, key }: { kind: LabelKind; key: string }): Condition {
  const inside = key + KEY_SEPARATOR;
  const isMeant = (rows: AlbumRows, own: string, line: number): boolean =>
    rows.lineKinds[line] === LINE_KINDS[kind] &&
    (own === key || (kind === 'place' && own.startsWith(inside)));
  return {
    mayHold: (rows) => rows.labels.some((label, line) => isMeant(rows, label.key, line)),
    visit(part, visit) {
      part.rows.labels.forEach(
        (label, line) => isMeant(part.rows, label.key, line) && visitLine(part, line, visit),
      );
    },
  };
}

/** The visible rows that meet every condition, in no order. */
export function matchingRows(part: Part, conditions: readonly Condition[]): number[] {
  const { rows, grants } = part;
  if (!conditions.every((condition) => condition.mayHold(rows))) return [];
  // For each row, how many of the conditions it has met so far.
  const met = new Uint8Array(grants.length);
  let found: number[] = [];
  for (const [number, condition] of conditions.entries()) {
    found = [];
    condition.visit(part, (row) => {
      if (met[row] !== number || grants[row] === HIDDEN) return;
      met[row] = number + 1;
      found.push(row);
    });
    if (found.length === 0) break;
  }
  return found;
}

export function anyOf(conditions: readonly Condition[]): Condition {
  return {
    mayHold: (rows) => conditions.some((condition) => condition.mayHold(rows)),
    visit: (part, visit) => conditions.forEach((condition) => condition.visit(part, visit)),
  };
}
