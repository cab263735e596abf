import { createHash } from 'node:crypto';
import type { AlbumSource, DatePrecision } from '../../generated/catalog.js';
import type { CodedMessage } from '../../platform/messages.js';
import { displayKey } from '../../platform/storage/keys.js';
import { impossibleDate, knownPart, lastDayOf, precisionOf, startOf, writeDate } from './calendar.js';
import { albumPeriod, readFolderPath } from './folder-dates.js';
import { normalised } from './keys.js';
import { compilePython } from './python-regex.js';

/** Raise it when names or dates come out differently, so that the next scan works them out again. */
const RULES_VERSION = 3;

/** The pattern that a file matched. With no patterns set, it has no category and no captures. */
export interface Placement {
  category: string;
  captures: Readonly<Record<string, string>>;
}

export interface Rules {
  /** Differs when the same files could give other albums. */
  digest: string;
  place(key: string): Placement | 'ignored' | 'unmatched';
}

export function createRules(
  patterns: readonly (readonly [string, string])[],
  ignores: readonly string[],
): Rules {
  const matchers = patterns.map(([category, pattern]) => ({ category, pattern: compilePython(pattern) }));
  const ignored = ignores.map(compilePython);
  const anywhere: Placement = { category: '', captures: {} };
  return {
    digest: createHash('sha256')
      .update(JSON.stringify([RULES_VERSION, patterns, ignores]))
      .digest('hex'),
    place(key) {
      if (matchers.length + ignored.length === 0) return anywhere;
      const path = normalised(key);
      if (ignored.some((pattern) => pattern.match(path))) return 'ignored';
      for (const { category, pattern } of matchers) {
        const captures = pattern.match(path);
        if (captures) return { category, captures };
      }
      return matchers.length === 0 ? anywhere : 'unmatched';
    },
  };
}

/** As Python's `int`, which reads the digits of any script. Unicode keeps them in runs from 0 to 9. */
function numberOf(text: string): number {
  const ascii = text.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    const code = digit.codePointAt(0) ?? 0;
    let before = 0;
    while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before += 1;
    return String(before % 10);
  });
  return /^\s*\d+\s*$/.test(ascii) ? Number(ascii) : NaN;
}

/** The date that these captures give, as far as the first that is absent. */
function capturedDate({ captures }: Placement, names: string[]): { date?: string; problem?: CodedMessage } {
  const absent = names.findIndex((name) => !captures[name]);
  const parts = names.slice(0, absent < 0 ? undefined : absent).map((name) => captures[name] ?? '');
  if (parts.length === 0) return {};
  const date = writeDate(parts.map(numberOf));
  return date ? { date } : { problem: impossibleDate(parts.join('-')) };
}

const PHOTO_CAPTURES = ['p_year', 'p_month', 'p_day', 'p_hour', 'p_minute', 'p_second'];

/** As much of a photo's date as its pattern captures. */
export function dateInPattern(placement: Placement): { date?: string; problem?: CodedMessage } {
  return placement.captures.p_year ? capturedDate(placement, PHOTO_CAPTURES) : {};
}

export interface AlbumClues {
  path: string;
  /** That of its first file. */
  placement: Placement;
  takenAts: readonly string[];
  /** Of each of `takenAts`. Without them, all are known to the second. */
  takenPrecisions?: readonly DatePrecision[];
  /** Of its oldest file. */
  modifiedAt: number;
}

export function describeAlbum({ path, placement, takenAts, takenPrecisions, modifiedAt }: AlbumClues): {
  source: AlbumSource;
  /** Nothing told a date but the files' modification times. */
  datedByFiles: boolean;
  problem?: CodedMessage;
} {
  const { category, captures } = placement;
  const days = takenAts.map((takenAt, index) => knownPart(takenAt, takenPrecisions?.[index]).slice(0, 10));
  const taken = [...new Set(days)].filter(Boolean).sort();
  const folder = readFolderPath(displayKey(path), taken);
  const captured = capturedDate(placement, ['a_year', 'a_month', 'a_day']);
  const parts = Object.keys(captures).filter((name) => name.startsWith('a_name'));
  const name = parts
    .sort()
    .map((part) => captures[part])
    .join(' ')
    .replaceAll('/', ' > ');
  const period = albumPeriod(captured.date ? { start: captured.date } : folder.period, taken);
  const modifiedOn = /^\d{4}-\d\d-\d\d/.exec(new Date(modifiedAt).toJSON() ?? '')?.[0] ?? '1970-01-01';
  return {
    source: {
      path,
      category,
      name: name.trim() ? name : folder.name,
      date: startOf(period?.start ?? modifiedOn).slice(0, 10),
      datePrecision: precisionOf(period?.start ?? modifiedOn),
      endDate: period?.end ? lastDayOf(period.end) : '',
    },
    datedByFiles: !period,
    problem: captured.date ? undefined : (captured.problem ?? folder.problem),
  };
}
