const pad = (number: number, digits = 2): string => String(number).padStart(digits, '0');
const within = (number: number, least: number, most: number): boolean =>
  Number.isInteger(number) && number >= least && number <= most;

/**
 * Writes a year, month, day, hour, minute and second, as far as they are given: 2023, 2023-01,
 * 2023-01-31 or 2023-01-31T19:12:43. Gives undefined for a date or time that cannot be.
 */
export function writeDate(parts: readonly number[]): string | undefined {
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  const real =
    within(year, 1, 9999) &&
    within(day, 1, days) &&
    within(hour, 0, 23) &&
    within(minute, 0, 59) &&
    within(second, 0, 59);
  if (!real) return undefined;
  const date = [pad(year, 4), pad(month), pad(day)].slice(0, parts.length).join('-');
  return parts.length > 3 ? `${date}T${pad(hour)}:${pad(minute)}:${pad(second)}` : date;
}

export function impossibleDate(written: string): string {
  return `The date ${written} is impossible, and was not used.`;
}
