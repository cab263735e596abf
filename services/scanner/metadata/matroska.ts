import { clockAt } from './dates.js';
import { type Facts, onlySound } from './facts.js';

const ID = {
  docType: 0x4282,
  tracks: 0x1654ae6b,
  cluster: 0x1f43b675,
  tickNanoseconds: 0x2ad7b1,
  duration: 0x4489,
  date: 0x4461,
  width: 0xb0,
  height: 0xba,
};
/** The header, the segment, its information, its tracks, a track, and a track's video. */
const PARENTS = [0x1a45dfa3, 0x18538067, 0x1549a966, ID.tracks, 0xae, 0xe0];
const YEAR_2001 = Date.UTC(2001, 0);

const numberOf = (bytes: Buffer | undefined): number =>
  bytes?.reduce((sum, byte) => sum * 256 + byte, 0) ?? 0;

/** The first element of each id, before the first frame. */
function elementsOf(head: Buffer): Map<number, Buffer> {
  const elements = new Map<number, Buffer>();
  let at = 0;
  // A field's leading zero bits give its length.
  const field = (): Buffer => head.subarray(at, (at += Math.clz32(head[at] ?? 0) - 23));
  while (at < head.length) {
    const id = numberOf(field());
    if (id === ID.cluster) break;
    const size = Buffer.from(field());
    size[0] = (size[0] ?? 0) & (0xff >> size.length);
    if (!elements.has(id)) elements.set(id, head.subarray(at, at + numberOf(size)));
    if (!PARENTS.includes(id)) at += numberOf(size);
  }
  return elements;
}

/** MKV and WebM. */
export function readMatroska(head: Buffer): Facts {
  const elements = elementsOf(head);
  if (!elements.has(ID.docType)) throw new RangeError('The Matroska file has no header');
  if (elements.has(ID.tracks) && !elements.has(ID.width)) {
    throw onlySound();
  }
  const duration = elements.get(ID.duration);
  const ticks = duration?.length === 4 ? duration.readFloatBE(0) : (duration?.readDoubleBE(0) ?? 0);
  const date = elements.get(ID.date);
  return {
    contentType: elements.get(ID.docType)?.includes('webm') ? 'video/webm' : 'video/x-matroska',
    width: numberOf(elements.get(ID.width)),
    height: numberOf(elements.get(ID.height)),
    durationSeconds: (ticks * (numberOf(elements.get(ID.tickNanoseconds)) || 1e6)) / 1e9,
    notes:
      date?.length === 8
        ? [{ created: clockAt(YEAR_2001 + Number(date.readBigInt64BE(0) / 1_000_000n)) }]
        : [],
  };
}
