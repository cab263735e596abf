import type { Bus } from '../platform/bus/bus.js';
import { PREVIEW_JOBS, RENDER_JOBS } from '../platform/bus/subjects.js';
import type { Log } from '../platform/log.js';
import type { Peers } from '../platform/rpc/peers.js';
import { CATALOG } from '../platform/rpc/contracts.js';

/**
 * Gives what queues a job for each album that waits for rendering. The catalog says which do, so jobs
 * that the bus lost are made again once its queue is empty.
 */
export function renderQueuer(bus: Bus, peers: Peers): (signal: AbortSignal) => Promise<void> {
  let queued = new Set<number>();
  return async (signal) => {
    const status = await peers.client(CATALOG).GetRenderStatus({}, { signal });
    // The resizer queues the jobs for large views itself, once no album lacks its tiles.
    const tiled = new Set(status.tiledAlbumIds);
    const waitingAlbumIds = status.waitingAlbumIds.filter((id) => !tiled.has(id));
    const busy = waitingAlbumIds.length > 0 && (await bus.depth(RENDER_JOBS)) > 0;
    queued = new Set(busy ? waitingAlbumIds.filter((id) => queued.has(id)) : []);
    for (const albumId of waitingAlbumIds) {
      if (signal.aborted || queued.has(albumId)) continue;
      await bus.enqueue(RENDER_JOBS, { albumId, largeViews: false, catalogRevision: 0 });
      queued.add(albumId);
    }
  };
}

/**
 * Gives what one scan tells of the albums that it has just added. It queues a job for each one's previews, and
 * never holds the scan up. A lone album needs none, since no other's tiles come before its own.
 */
export function previewQueuer(bus: Bus, log: Log): (albumIds: readonly number[]) => void {
  const waiting: number[] = [];
  let added = 0;
  let queueing = Promise.resolve();
  async function queueWaiting(): Promise<void> {
    for (const albumId of waiting.splice(0)) await bus.enqueue(PREVIEW_JOBS, { albumId });
  }
  return (albumIds) => {
    for (const id of albumIds) waiting.push(id);
    added += albumIds.length;
    if (added < 2) return;
    queueing = queueing
      .then(queueWaiting)
      .catch((err: unknown) => log.debug({ err }, 'no jobs for previews'));
  };
}
