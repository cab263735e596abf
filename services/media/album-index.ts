// The form in which the catalog hands an album's index to gateways. See AlbumIndex in the catalog's protos.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { AlbumIndex, AlbumIndexInit, DatePrecision } from '../generated/catalog.js';
import { codecOf } from '../platform/rpc/protos.js';

export const LINE_KINDS = { person: 1, keyword: 2, place: 3, camera: 4, caption: 5, filename: 6 } as const;

/** A filter has at least this many bits for each thing in it, which lets one in five others through at most. */
const FILTER_BITS_EACH = 4;
/** A filter holds each run of so many characters within a word. */
const RUN_LENGTHS = [1, 3, 5];

const message = codecOf<AlbumIndexInit, AlbumIndex>('vitrine.catalog.v1.AlbumIndex');

export const packIndex = (index: AlbumIndexInit): Buffer =>
  deflateRawSync(message.encode(index), { level: 1 });
export const unpackIndex = (packed: Buffer): AlbumIndex => message.decode(inflateRawSync(packed));

/** A date or a moment as the number that orders it, with zeros for what is not known. */
export function timeOf(date: string, precision?: DatePrecision): number {
  const known = precision === 'DATE_PRECISION_YEAR' ? 4 : precision === 'DATE_PRECISION_MONTH' ? 6 : 14;
  return Number(date.replace(/\D/g, '').slice(0, known).padEnd(14, '0'));
}

/** Labels that differ only in case are one. */
export const labelKeyOf = (name: string): string => name.normalize().toLowerCase();

function hashOf(text: string, start: number, length: number): number {
  let hash = length;
  for (let at = start; at < start + length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e3779b1);
  return (hash ^ (hash >>> 15)) >>> 2;
}

/** What the filter of any text holds that has this text in it, the most telling first. */
export function hashesOf(text: string): number[] {
  const words = new Set(text.split(/\s/));
  const hashes = new Set<number>();
  for (const length of RUN_LENGTHS.toReversed()) {
    for (const word of words) {
      for (let start = 0; start + length <= word.length; start++) hashes.add(hashOf(word, start, length));
    }
  }
  return [...hashes];
}

export function filterOf(text: string): Uint8Array {
  const hashes = hashesOf(text);
  const filter = new Uint8Array(2 ** Math.ceil(Math.log2((hashes.length * FILTER_BITS_EACH) / 8 + 1)));
  for (const hash of hashes) {
    const byte = (hash >>> 3) & (filter.length - 1);
    filter[byte] = (filter[byte] ?? 0) | (1 << (hash & 7));
  }
  return filter;
}

/** False only if the filter's text does not have the word that these hashes are of. */
export function mayHold(filter: Uint8Array, hashes: readonly number[]): boolean {
  for (const hash of hashes) {
    if (((filter[(hash >>> 3) & (filter.length - 1)] ?? 0) & (1 << (hash & 7))) === 0) return false;
  }
  return true;
}
