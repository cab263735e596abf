import { createRequire } from 'node:module';
import type { Position } from '../../generated/catalog.js';
import { DAY_MS } from '../../platform/time.js';
import { HOUR_MS } from './calendar.js';

/** A photo that tells the time zone at one moment: by its offset in minutes, or else by where it was taken. */
export interface ZoneClue {
  moment: number;
  zone: number | Position;
}

/** A photo this near in time is of the same outing. Its clock counts before the map's, so that they sort together. */
const SAME_OUTING_MS = 3 * HOUR_MS;
const SAME_TRIP_MS = 7 * DAY_MS;

type FindZone = (latitude: number, longitude: number) => string;
let findZone: FindZone | undefined;
const formats = new Map<string, Intl.DateTimeFormat>();

function offsetAt({ latitude, longitude }: Position, moment: number): number | undefined {
  // Receivers with no fix write 0, 0.
  if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180) || (!latitude && !longitude))
    return undefined;
  // Most galleries never need the map of time zones, so it is not loaded at start.
  findZone ??= createRequire(import.meta.url)('@photostructure/tz-lookup') as FindZone;
  const timeZone = findZone(latitude, longitude);
  let format = formats.get(timeZone);
  try {
    format ??= new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    // The map may name a zone that is newer than this Node.js.
    return undefined;
  }
  formats.set(timeZone, format);
  const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(moment)) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function nearestTo(moment: number, sorted: readonly ZoneClue[]): ZoneClue | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle]?.moment ?? Infinity) < moment) low = middle + 1;
    else high = middle;
  }
  const [before, after] = [sorted[low - 1], sorted[low]];
  if (!before || !after) return before ?? after;
  return moment - before.moment <= after.moment - moment ? before : after;
}

/** Gives the minutes to add to a UTC time for the wall clock, or 0 where nothing tells. */
export type FindOffset = (moment: number, position: Position | null | undefined) => number;

/** `findClues` is called at most once, and only if a time in UTC turns up. */
export function createOffsetFinder(findClues: () => ZoneClue[]): FindOffset {
  let clues: ZoneClue[] | undefined;
  return (moment, position) => {
    clues ??= findClues().sort((a, b) => a.moment - b.moment);
    const { moment: then = Infinity, zone } = nearestTo(moment, clues) ?? {};
    const apart = Math.abs(then - moment);
    if (typeof zone === 'number' && apart <= SAME_OUTING_MS) return zone;
    const own = position ? offsetAt(position, moment) : undefined;
    if (own !== undefined || zone === undefined || apart > SAME_TRIP_MS) return own ?? 0;
    return typeof zone === 'number' ? zone : (offsetAt(zone, moment) ?? 0);
  };
}
