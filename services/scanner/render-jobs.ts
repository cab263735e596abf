import type { Bus } from '../platform/bus/bus.js';
import { RENDER_JOBS } from '../platform/bus/subjects.js';
import type { Peers } from '../platform/rpc/client.js';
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
