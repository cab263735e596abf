import { unlessDamaged } from '../../../media/byte-source.js';
import type { Size } from '../../../media/orientation.js';
import { dateAt } from '../dates.js';
import { type Facts, onlySound } from '../facts.js';
import { sizeOfAvcRecord, stretched } from './codecs.js';

const ID = {
  docType: 0x4282,
  tracks: 0x1654ae6b,
  cluster: 0x1f43b675,
  tickNanoseconds: 0x2ad7b1,
  duration: 0x4489,
  date: 0x4461,
  width: 0xb0,
  height: 0xba,
  displayWidth: 0x54b0,
  displayHeight: 0x54ba,
  codecSettings: 0x63a2,
  title: 0x7ba9,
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

/** The display's sides may be in any unit, so only their ratio counts. Without them, the codec decides. */
async function displayedSize(elements: Map<number, Buffer>): Promise<Size> {
  const side = (id: number): number => numberOf(elements.get(id));
  const { width, height } = { width: side(ID.width), height: side(ID.height) };
  if (elements.has(ID.displayWidth) || elements.has(ID.displayHeight)) {
    const aspect = (side(ID.displayWidth) || width) / (side(ID.displayHeight) || height);
    return stretched({ width, height }, (aspect * height) / width);
  }
  const settings = elements.get(ID.codecSettings);
  const coded = settings && (await unlessDamaged(() => sizeOfAvcRecord(settings)));
  return coded?.height === height ? coded : { width, height };
}

/** MKV and WebM. */
export async function readMatroska(head: Buffer): Promise<Facts> {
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
    ...(await displayedSize(elements)),
    durationSeconds: (ticks * (numberOf(elements.get(ID.tickNanoseconds)) || 1e6)) / 1e9,
    notes: [
      {
        recorded:
          date?.length === 8 ? dateAt(YEAR_2001 + Number(date.readBigInt64BE(0) / 1_000_000n)) : undefined,
        title: elements.get(ID.title)?.toString(),
      },
    ],
  };
}
