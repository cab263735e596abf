import { type ChildProcess, fork } from 'node:child_process';
import { GalleryError } from '../../platform/errors.js';
import { packageFile } from '../../platform/package-files.js';
import { childEnvironment, lowerPriority } from '../children.js';
import { resizerError } from '../error-codes.js';
import type { Decoded, DecodeReply, DecodeRequest, MemoryNeeded } from './protocol.js';

// Decoders are processes, not threads. Only a process can be stopped inside native code, crashes alone,
// gives its memory back, and leaves Node's four pool threads to the files that visitors wait for.

const IDLE_MS = 20_000;
const START_MS = 60_000;
/** A decoder that has grown past this, as after a large HEIC, is replaced. */
const RETIRE_BYTES = 320 * 1024 * 1024;
/** glibc then keeps what one photo has freed for the next, whichever thread asks, and returns only what is more. */
const ALLOCATOR = {
  MALLOC_ARENA_MAX: '1',
  MALLOC_MMAP_THRESHOLD_: '16000000',
  MALLOC_TRIM_THRESHOLD_: '32000000',
};

/** Starts a decoder for each call that finds none idle, so callers bound how many run. */
export interface DecoderPool {
  render(request: DecodeRequest): Promise<({ is: 'done' } & Decoded) | MemoryNeeded>;
  /** Ends idle decoders until those that are left hold no more memory than this. */
  shrinkTo(bytes: number): void;
  stop(): void;
}

type Outcome = DecodeReply | { is: 'ended' } | { is: 'late' };

function nextOutcome(child: ChildProcess, timeoutMs: number): Promise<Outcome> {
  return new Promise((resolve) => {
    const settle = (outcome: Outcome): void => {
      clearTimeout(timer);
      child.off('message', settle).off('exit', ended).off('error', ended);
      resolve(outcome);
    };
    const ended = (): void => settle({ is: 'ended' });
    const timer = setTimeout(() => settle({ is: 'late' }), timeoutMs);
    child.on('message', settle).on('exit', ended).on('error', ended);
  });
}

export function createDecoderPool(timeoutSeconds: number): DecoderPool {
  const all = new Set<ChildProcess>();
  const idle = new Map<ChildProcess, NodeJS.Timeout>();
  const memoryOf = new WeakMap<ChildProcess, number>();
  let stopped = false;

  function retire(child: ChildProcess): void {
    clearTimeout(idle.get(child));
    idle.delete(child);
    all.delete(child);
    child.kill('SIGKILL');
  }

  function assertRunning(): void {
    if (stopped) throw resizerError('resizer-stopping');
  }

  async function take(): Promise<ChildProcess> {
    assertRunning();
    // The one that was used last, so that those which are not needed time out.
    const [waiting, timer] = [...idle].at(-1) ?? [];
    if (waiting) {
      clearTimeout(timer);
      idle.delete(waiting);
      return waiting;
    }
    const child = fork(packageFile('dist/resizer/decoder/main.js'), {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      // It makes few objects, so a small heap for young ones will do.
      execArgv: ['--expose-gc', '--max-semi-space-size=1'],
      env: { ...childEnvironment(), UV_THREADPOOL_SIZE: '1', ...ALLOCATOR },
    });
    all.add(child);
    child.on('exit', () => retire(child)).on('error', () => retire(child));
    lowerPriority(child, 5);
    if ((await nextOutcome(child, START_MS)).is === 'ready') return child;
    retire(child);
    throw resizerError('decoder-not-started');
  }

  async function attempt(request: DecodeRequest): Promise<Outcome> {
    const child = await take();
    child.send(request);
    const outcome = await nextOutcome(child, timeoutSeconds * 1000);
    // A decoder that failed may have corrupt memory or work still running, so it is replaced.
    const sound = outcome.is === 'done' || (outcome.is === 'needs-memory' && !outcome.overran);
    if (outcome.is === 'done') memoryOf.set(child, outcome.memoryBytes);
    const reusable = sound && (memoryOf.get(child) ?? 0) < RETIRE_BYTES;
    if (reusable && all.has(child))
      idle.set(
        child,
        setTimeout(() => retire(child), IDLE_MS),
      );
    else retire(child);
    return outcome;
  }

  return {
    async render(request) {
      let outcome = await attempt(request);
      // A decoder may have been killed from outside, so the file is blamed only if a second one dies on it too.
      if (outcome.is === 'ended') outcome = await attempt(request);
      if (outcome.is === 'done' || outcome.is === 'needs-memory') return outcome;
      assertRunning();
      if (outcome.is === 'failed')
        throw new GalleryError(outcome.kind, outcome.said, { cause: outcome.detail });
      throw outcome.is === 'late'
        ? resizerError('decoding-too-slow', { seconds: timeoutSeconds })
        : resizerError('decoder-crashed');
    },
    shrinkTo(bytes) {
      let held = 0;
      for (const child of [...idle.keys()].reverse()) {
        held += memoryOf.get(child) ?? 0;
        if (held > bytes) retire(child);
      }
    },
    stop() {
      stopped = true;
      for (const child of all) retire(child);
    },
  };
}
