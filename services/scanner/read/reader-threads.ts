// Hands the inspection of a folder's files to worker threads, which leaves the main thread to the catalog and
// the pages. They start with the first file, and end with the scan.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { inBatches } from '../../platform/batches.js';
import { packageFile } from '../../platform/package-files.js';
import type { PhotoFolder } from '../../platform/storage/blocking-reads.js';
import type { Inspection, InspectionRequest } from './inspect-file.js';
import type { Batch } from './thread-main.js';

/** One core is left to the main thread, which could not keep up with more than two of these. */
const THREADS = availableParallelism() > 2 ? 2 : 1;
/** Half of the default, since little outlives the file that it was made for. */
const YOUNG_HEAP_MB = 24;
/** A message costs as much as several files do. */
const FILES_A_BATCH = 100;

interface Job {
  request: InspectionRequest;
  resolve: (inspection: Inspection) => void;
  reject: (reason: Error) => void;
}

export class ReaderThreads {
  readonly #folder: PhotoFolder;
  readonly #workers: Worker[] = [];
  readonly #sent = new Map<number, Job[]>();
  #unsent: Job[] = [];
  #nextId = 0;
  #ended: Error | undefined;

  /** `signal` must abort when the scan is over, however it ends. */
  constructor(folder: PhotoFolder, signal: AbortSignal) {
    this.#folder = folder;
    if (signal.aborted) this.#end(signal.reason as Error);
    signal.addEventListener('abort', () => this.#end(signal.reason as Error));
  }

  /** Rejects only if the threads have ended, which says nothing about the file. */
  inspect(request: InspectionRequest): Promise<Inspection> {
    if (this.#ended) return Promise.reject(this.#ended);
    if (this.#unsent.length === 0) process.nextTick(() => this.#send());
    return new Promise((resolve, reject) => this.#unsent.push({ request, resolve, reject }));
  }

  #send(): void {
    try {
      for (const jobs of inBatches(this.#unsent, FILES_A_BATCH)) {
        const batch: Batch<InspectionRequest> = {
          id: this.#nextId,
          items: jobs.map(({ request }) => request),
        };
        this.#nextId += 1;
        this.#sent.set(batch.id, jobs);
        (this.#workers[batch.id % THREADS] ??= this.#start()).postMessage(batch);
      }
      this.#unsent = [];
    } catch (error) {
      this.#end(error as Error);
    }
  }

  #start(): Worker {
    const worker = new Worker(packageFile('dist/scanner/read/thread-main.js'), {
      workerData: this.#folder,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    });
    worker.on('message', ({ id, items }: Batch<Inspection>) => {
      const jobs = this.#sent.get(id);
      this.#sent.delete(id);
      for (const [index, inspection] of items.entries()) jobs?.[index]?.resolve(inspection);
    });
    worker.on('error', (error) => this.#end(error));
    return worker;
  }

  #end(reason: Error): void {
    this.#ended ??= reason;
    for (const worker of this.#workers.splice(0)) void worker.terminate();
    for (const { reject } of [...this.#sent.values(), this.#unsent].flat()) reject(reason);
    this.#sent.clear();
    this.#unsent = [];
  }
}
