import { parseDate } from './dates.js';
import type { Notes } from './facts.js';
import type { DecodeText } from './text.js';

const FIELD = {
  title: 5,
  keyword: 25,
  date: 55,
  time: 60,
  digitalDate: 62,
  digitalTime: 63,
  headline: 105,
  caption: 120,
};
const FIELD_MARK = 0x1c;
const APPLICATION_RECORD = 2;
const IPTC_RESOURCE = Buffer.from('8BIM\x04\x04', 'latin1');

/** Takes bare IPTC records, or the Photoshop resources that hold them. */
export function notesOfIptc(block: Buffer, decodeText: DecodeText): Notes {
  let at = 0;
  if (block[0] !== FIELD_MARK) {
    const resource = block.indexOf(IPTC_RESOURCE);
    if (resource < 0) return {};
    const nameBytes = ((block[resource + 6] ?? 0) + 2) & ~1;
    at = resource + 6 + nameBytes + 4;
  }
  const fields = new Map<number | undefined, string[]>();
  while (block[at] === FIELD_MARK && at + 5 <= block.length) {
    const end = at + 5 + block.readUInt16BE(at + 3);
    if (block[at + 1] === APPLICATION_RECORD) {
      const values = fields.get(block[at + 2]) ?? [];
      values.push(decodeText(block.subarray(at + 5, end)));
      fields.set(block[at + 2], values);
    }
    at = end;
  }
  const first = (field: number): string | undefined => fields.get(field)?.[0];
  return {
    taken: parseDate(`${first(FIELD.date) ?? ''} ${first(FIELD.time) ?? ''}`),
    created: parseDate(`${first(FIELD.digitalDate) ?? ''} ${first(FIELD.digitalTime) ?? ''}`),
    captions: [first(FIELD.caption), first(FIELD.headline), first(FIELD.title)],
    title: first(FIELD.title),
    keywords: fields.get(FIELD.keyword),
  };
}
