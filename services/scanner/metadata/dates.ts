const DATE = /^\s*(\d{4})[:/.-]?(\d\d)[:/.-]?(\d\d)(?:[T\s]+(\d\d)[:.]?(\d\d)(?:[:.]?(\d\d))?)?/;
const FIRST_PHOTOGRAPH = 1826;
/** Where the clocks of QuickTime and Unix start: a date that nobody set. */
const EPOCHS = ['1904-01-01T00:00:00', '1970-01-01T00:00:00'];

/**
 * The wall clock in a date of EXIF, XMP, IPTC or QuickTime, as 2023-01-31T19:12:43. A time zone is
 * dropped, not applied. Undefined for one that is blank, zero or impossible.
 */
export function wallClock(text: string | undefined): string | undefined {
  const match = text && DATE.exec(text);
  if (!match) return undefined;
  const [, year = '', month, day, hour = '00', minute = '00', second = '00'] = match;
  const clock = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const moment = new Date(`${clock}Z`);
  // A day past the month's end rolls over, and so shows.
  const real = moment.getUTCDate() === Number(day);
  const plausible = Number(year) >= FIRST_PHOTOGRAPH && Number(year) < 2100 && !EPOCHS.includes(clock);
  return real && plausible ? clock : undefined;
}

/** Milliseconds since 1970, in the form that `wallClock` reads. */
export function clockAt(milliseconds: number): string | undefined {
  const moment = new Date(milliseconds);
  return Number.isNaN(moment.getTime()) ? undefined : moment.toISOString();
}
