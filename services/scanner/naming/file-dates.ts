import { writeDate } from './calendar.js';

// IMG_20230131_191243, PXL_20230131_191243123, 2023-01-31 19.12.43, IMG-20230131-WA0001,
// Screenshot 2023-01-31 at 7.12.43 PM.
const DATE = /(?<!\d)((?:19|20)\d\d|18\d\d(?=\D))([-_. ]?)(\d\d)\2(\d\d)(?=\D|$|\d{6}(?:\d{3})?(?!\d))/g;
const TIME =
  /^(?:[-_T ]?|, | at | à | um )(\d\d|\d(?=[.:]))([-_.:h]?)(\d\d)(?:\2|m)(\d\d)(?:\d{3})?(?!\d)(?: ?([AP])M)?/;

/** The wall clock in a file's name, as 2023-01-31T19:12:43; midnight where it has no time. Or empty. */
export function dateInFileName(name: string): string {
  for (const found of name.matchAll(DATE)) {
    const day = [found[1], found[3], found[4]].map(Number);
    const [, hour, , minute, second, half] = TIME.exec(name.slice(found.index + found[0].length)) ?? [];
    const hours = half ? (Number(hour) % 12) + (half === 'P' ? 12 : 0) : Number(hour);
    const date = writeDate([...day, hours, Number(minute), Number(second)]) ?? writeDate([...day, 0]);
    if (date) return date;
  }
  return '';
}
