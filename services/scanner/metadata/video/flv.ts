import { unlessDamaged } from '../../../media/byte-source.js';
import type { Facts } from '../facts.js';
import { sizeOfAvcRecord } from './codecs.js';

/** A key frame of H.264 that holds the codec's settings, and the version with which those start. */
const AVC_SETTINGS = Buffer.of(0x17, 0, 0, 0, 0, 1);

/** A number of the first tag, `onMetaData`: the name's length, the name, a zero for its type, and a double. */
function numberNamed(head: Buffer, name: string): number {
  const label = `\0${String.fromCharCode(name.length)}${name}\0`;
  const at = head.indexOf(label) + label.length;
  const value = at < label.length || at + 8 > head.length ? 0 : head.readDoubleBE(at);
  return value > 0 && value < 1e7 ? value : 0;
}

export async function readFlv(head: Buffer): Promise<Facts> {
  const settings = head.indexOf(AVC_SETTINGS);
  return {
    contentType: 'video/x-flv',
    width: Math.round(numberNamed(head, 'width')),
    height: Math.round(numberNamed(head, 'height')),
    ...(settings >= 0 && (await unlessDamaged(() => sizeOfAvcRecord(head.subarray(settings + 5))))),
    durationSeconds: numberNamed(head, 'duration'),
    notes: [],
  };
}
