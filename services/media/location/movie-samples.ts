import { fieldsOf } from '../boxes.js';
import { childrenOf, onlyAt } from './boxes.js';
import { ensure, type FilePart } from './plan.js';

/** Samples that follow one another are joined up to this length. */
const JOINED_BYTES = 256 * 1024;
/** About four hours of frames that cannot be joined. */
const MAX_PARTS = 500_000;

/**
 * Where a track's samples lie, each part holding whole ones. Old QuickTime counts uncompressed sound in samples
 * of length 1, and `soundFrameBytes` is then their real length.
 */
export function readSamples(stbl: Buffer, soundFrameBytes?: number): FilePart[] {
  const wide = childrenOf(stbl).some(({ type }) => type === 'co64');
  const table = (type: string): ((length: number) => number) => fieldsOf(onlyAt(stbl, type).subarray(4));
  const [offsets, runs, sizes] = [table(wide ? 'co64' : 'stco'), table('stsc'), table('stsz')];
  const stated = sizes(4);
  const fixedSize = stated === 1 ? (soundFrameBytes ?? 1) : stated;
  let samplesLeft = sizes(4);

  // Samples lie in chunks. A run is the chunks from a number on that hold equally many.
  let runsLeft = runs(4);
  const nextRun = (): number => (runsLeft-- > 0 ? runs(4) : Infinity);
  let [runStart, perChunk] = [nextRun(), 0];

  const parts: FilePart[] = [];
  function add(start: number, length: number): number {
    const last = parts.at(-1);
    if (last?.end === start && start + length - last.start <= JOINED_BYTES) last.end += length;
    else parts.push({ start, end: start + length });
    ensure(parts.length <= MAX_PARTS, 'fewer samples');
    return start + length;
  }

  for (let chunk = 1, chunks = offsets(4); chunk <= chunks; chunk += 1) {
    if (chunk === runStart) [perChunk, , runStart] = [runs(4), runs(4), nextRun()];
    let at = offsets(wide ? 8 : 4);
    const samples = Math.min(perChunk, samplesLeft);
    samplesLeft -= samples;
    if (fixedSize) add(at, samples * fixedSize);
    else for (let sample = 0; sample < samples; sample += 1) at = add(at, sizes(4));
  }
  ensure(samplesLeft === 0, 'a place for every sample');
  return parts;
}
