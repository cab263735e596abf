import { type Facts, onlySound } from '../facts.js';
import { dateAt } from '../dates.js';
import { stretched } from './codecs.js';

// WMV. Its header is a row of objects, each known by 16 bytes that occur nowhere else.

const FILE_PROPERTIES = Buffer.from('a1dcab8c47a9cf118ee400c00c205365', 'hex');
const VIDEO_STREAM = Buffer.from('c0ef19bc4d5bcf11a8fd00805f5c442b', 'hex');
const YEAR_1601 = Date.UTC(1601, 0);

function numberNamed(head: Buffer, name: string): number {
  const label = Buffer.from(`${name}\0`, 'utf16le');
  const at = head.indexOf(label);
  return at < 0 || at + label.length + 2 > head.length ? NaN : head.readUInt16LE(at + label.length);
}

export function readAsf(head: Buffer): Facts {
  const [stream, properties] = [head.indexOf(VIDEO_STREAM), head.indexOf(FILE_PROPERTIES)];
  if (stream < 0) throw onlySound();
  const size = { width: head.readUInt32LE(stream + 54), height: head.readUInt32LE(stream + 58) };
  // Times are in tenths of a microsecond, except that of the buffering, which the length includes.
  const field = (at: number): number =>
    properties < 0 ? NaN : Number(head.readBigUInt64LE(properties + at));
  return {
    contentType: 'video/x-ms-wmv',
    ...stretched(size, numberNamed(head, 'AspectRatioX') / numberNamed(head, 'AspectRatioY')),
    durationSeconds: field(64) / 1e7 - field(80) / 1e3,
    notes: [{ recorded: dateAt(YEAR_1601 + Math.round(field(48) / 1e4)) }],
  };
}
