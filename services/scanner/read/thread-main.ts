// The program of a worker thread that inspects files. See reader-threads.ts for the other side.
import { parentPort, workerData } from 'node:worker_threads';
import PQueue from 'p-queue';
import { createBlockingFolderStorage, type PhotoFolder } from '../../platform/storage/blocking-reads.js';
import { FILES_AT_ONCE, inspectFile, type Inspection, type InspectionRequest } from './inspect-file.js';

export interface Batch<Item> {
  id: number;
  items: Item[];
}

/** With two, a batch's last slow file does not leave the storage idle. */
const BATCHES_AT_ONCE = 2;

const photos = createBlockingFolderStorage(workerData as PhotoFolder);
const queue = new PQueue({ concurrency: BATCHES_AT_ONCE });

async function inspectBatch({ id, items }: Batch<InspectionRequest>): Promise<void> {
  const answer: Batch<Inspection> = { id, items: [] };
  const waiting = items.entries();
  async function inspectWaiting(): Promise<void> {
    for (const [index, request] of waiting)
      answer.items[index] = await photos.whileOpen(request.file.key, () => inspectFile(photos, request));
  }
  await Promise.all(Array.from({ length: FILES_AT_ONCE / BATCHES_AT_ONCE }, inspectWaiting));
  parentPort?.postMessage(answer);
}

parentPort?.on('message', (batch: Batch<InspectionRequest>) => void queue.add(() => inspectBatch(batch)));
