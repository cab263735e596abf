import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';

/** A decoder peaks at about 350 MB on a 24-megapixel HEIC. */
const MEMORY_PER_DECODER = 384 * 1024 * 1024;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** `quota` is a control group's "QUOTA PERIOD", where no limit is written as `max` or -1. */
export function decodersFor(cores: number, quota: string, memoryBytes: number): number {
  const [allowed = NaN, period = NaN] = quota.split(' ').map(Number);
  const limit = allowed > 0 && period > 0 ? Math.ceil(allowed / period) : cores;
  return Math.max(1, Math.min(cores, limit, Math.floor(memoryBytes / MEMORY_PER_DECODER)));
}

/** Node.js 20 counts the machine's cores, whatever the container's CPU limit. */
export function allowedDecoders(): number {
  const version1 = ['quota', 'period'].map((name) => readOrEmpty(`/sys/fs/cgroup/cpu/cpu.cfs_${name}_us`));
  const quota = readOrEmpty('/sys/fs/cgroup/cpu.max') || version1.join(' ');
  return decodersFor(
    availableParallelism(),
    quota,
    Math.min(totalmem(), process.constrainedMemory() || Infinity),
  );
}
