import type { Area } from '../../../generated/catalog.js';
import { holds, overlaps } from '../../../media/areas.js';
import { lowerBound } from '../../../platform/bisect.js';
import { gatewayError } from '../../error-codes.js';
import { type AlbumRows, TIMES_A_DAY } from './album-rows.js';
import { countSeen, HIDDEN, LOCATED, oncePerSet, type Part, type PhotoSet } from './photo-set.js';
import type { Anniversary, Month, TimelinePage, TimelineQuery } from './types.js';

const UNDATED = 'undated';
const FROM = /^\d{4}(-\d\d){0,2}$/;
/** Whether the page is older or newer than a photo, and that photo's key. */
const CURSOR = /^([on])(\d{1,14})-(\d{1,10})-(\d{1,10})$/;

/** A photo's place in time. */
interface Key {
  time: number;
  sequence: number;
  id: number;
}

/** -1 goes to older photos, and 1 to newer ones. */
type Direction = -1 | 1;

function keyAt({ times, sequences, ids }: AlbumRows, row: number): Key {
  return { time: times[row] ?? 0, sequence: sequences[row] ?? 0, id: ids[row] ?? 0 };
}

const newestFirst = (a: Key, b: Key): number => b.time - a.time || b.sequence - a.sequence || b.id - a.id;

/** Positive if the row is newer than the key. */
function compare({ times, sequences, ids }: AlbumRows, row: number, key: Key): number {
  return (times[row] ?? 0) - key.time || (sequences[row] ?? 0) - key.sequence || (ids[row] ?? 0) - key.id;
}

/** The parts that have photos, with their first and last times, the one with the newest photo first. */
const spansOf = oncePerSet(({ parts }) =>
  parts
    .filter(({ grants }) => grants.length > 0)
    .map((part) => ({ part, oldest: part.rows.times[0] ?? 0, newest: part.rows.times.at(-1) ?? 0 }))
    .sort((a, b) => b.newest - a.newest),
);

function passes({ rows, grants }: Part, row: number, area: Area | undefined): boolean {
  if (!area) return grants[row] !== HIDDEN;
  return grants[row] === LOCATED && holds(area, rows.latitudes[row] ?? NaN, rows.longitudes[row] ?? NaN);
}

/** The photos that come next after a key, nearest first. */
function keysAfter(set: PhotoSet, start: Key, direction: Direction, limit: number, area?: Area): Key[] {
  const spans = spansOf(set);
  const nearestFirst = (a: Key, b: Key): number => -direction * newestFirst(a, b);
  let found: Key[] = [];
  /** Once the page is full, its last photo. */
  let farthest: Key | undefined;
  for (let step = 0; step < spans.length; step++) {
    const span = spans[direction < 0 ? step : spans.length - 1 - step];
    if (!span || (direction < 0 ? span.oldest > start.time : span.newest < start.time)) continue;
    if (farthest && direction < 0 && span.newest < farthest.time) break;
    if (farthest && direction > 0 && span.oldest > farthest.time) continue;
    const { part } = span;
    const { rows, grants } = part;
    if (area && !overlaps(area, rows.bounds)) continue;
    const before = found.length;
    let row =
      direction < 0
        ? lowerBound(grants.length, (each) => compare(rows, each, start) >= 0) - 1
        : lowerBound(grants.length, (each) => compare(rows, each, start) > 0);
    for (; row >= 0 && row < grants.length && found.length < before + limit; row += direction) {
      if (farthest && direction * compare(rows, row, farthest) > 0) break;
      if (passes(part, row, area)) found.push(keyAt(rows, row));
    }
    if (found.length === before || found.length < limit) continue;
    found = found.sort(nearestFirst).slice(0, limit);
    farthest = found[limit - 1];
  }
  return found.sort(nearestFirst);
}

/** Where a page starts. Throws for a cursor or a date that is not one. */
function startOf({ cursor, from }: TimelineQuery): { key: Key; direction: Direction } {
  if (cursor) {
    const [, side, time, sequence, id] = CURSOR.exec(cursor) ?? [];
    if (!side) throw gatewayError('timeline-cursor-invalid');
    return {
      key: { time: Number(time), sequence: Number(sequence), id: Number(id) },
      direction: side === 'o' ? -1 : 1,
    };
  }
  if (from && from !== UNDATED && !FROM.test(from)) throw gatewayError('timeline-date-invalid');
  const time = from === UNDATED ? 1 : Number((from ?? '').replaceAll('-', '').padEnd(14, '9'));
  return { key: { time, sequence: 0, id: 0 }, direction: -1 };
}

export function timelinePage(set: PhotoSet, query: TimelineQuery): TimelinePage {
  const { key, direction } = startOf(query);
  const { limit, area } = query;
  // One more than the page tells whether another follows.
  const found = keysAfter(set, key, direction, limit + 1, area);
  const page = found.slice(0, limit);
  const back = direction < 0 ? 1 : -1;
  const cursorAt = ({ time, sequence, id }: Key, side: Direction): string =>
    `${side < 0 ? 'o' : 'n'}${time}-${sequence}-${id}`;
  const [first = key, last = key] = [page[0], page.at(-1)];
  const onward = found.length > limit ? cursorAt(last, direction) : '';
  const isFirstPage = !query.cursor && !query.from;
  const backward =
    !isFirstPage && keysAfter(set, first, back, 1, area).length > 0 ? cursorAt(first, back) : '';
  const photoIds = page.map(({ id }) => id);
  return direction < 0
    ? { photoIds, next: onward, previous: backward }
    : { photoIds: photoIds.reverse(), next: backward, previous: onward };
}

/** For each day that has visible photos, as 20230131, how many. */
const countsByDay = oncePerSet(({ parts }) => {
  const counts = new Map<number, number>();
  for (const part of parts) {
    for (const { day, start, end } of part.rows.days) {
      const count = countSeen(part, start, end);
      if (count > 0) counts.set(day, (counts.get(day) ?? 0) + count);
    }
  }
  return counts;
});

export const monthsOf = oncePerSet((set): Month[] => {
  const counts = new Map<number, number>();
  for (const [day, count] of countsByDay(set)) {
    const month = Math.floor(day / 100);
    counts.set(month, (counts.get(month) ?? 0) + count);
  }
  return [...counts]
    .sort(([a], [b]) => b - a)
    .map(([month, count]) => {
      const digits = String(month).padStart(6, '0');
      const from = month === 0 ? UNDATED : `${digits.slice(0, 4)}-${digits.slice(4)}`;
      return { month: from.replace(/-00$/, ''), from, count };
    });
});

export function anniversariesOf(set: PhotoSet, date: string, perYear: number): Anniversary[] {
  if (!/^\d{4}-\d\d-\d\d$/.test(date)) throw gatewayError('timeline-date-invalid');
  const today = Number(date.replaceAll('-', ''));
  const counts = countsByDay(set);
  const found: Anniversary[] = [];
  for (let day = today - 10_000; day > 10_000; day -= 10_000) {
    const count = counts.get(day);
    if (!count) continue;
    const key = { time: (day + 1) * TIMES_A_DAY - 1, sequence: 0, id: 0 };
    const photoIds = perYear > 0 ? keysAfter(set, key, -1, Math.min(count, perYear)).map(({ id }) => id) : [];
    found.push({ year: Math.floor(day / 10_000), count, photoIds });
  }
  return found;
}
