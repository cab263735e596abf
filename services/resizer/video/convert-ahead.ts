import type { CatalogServiceDefinition } from '../../generated/catalog.js';
import type { Bus } from '../../platform/bus/bus.js';
import { RENDER_JOBS } from '../../platform/bus/subjects.js';
import type { Log } from '../../platform/log.js';
import { repeat } from '../../platform/repeat.js';
import type { Client } from '../../platform/rpc/peers.js';
import { isWorthRetrying } from '../failures.js';
import type { Renderer } from '../renderer.js';
import { allManifests, findSource } from '../sources.js';

const LOOK_FOR_VIDEOS_MS = 30_000;

interface ConvertingParts {
  catalog: Client<CatalogServiceDefinition>;
  renderer: Renderer;
  bus: Bus;
  log: Log;
}

/**
 * Converts the videos that have no playable rendition, once no album waits for its pictures. It is no
 * part of an album's job, which would hold other albums' thumbnails up for hours. Returns what stops it.
 */
export function startConverting({ catalog, renderer, bus, log }: ConvertingParts): () => Promise<void> {
  let doneAt: number | undefined;
  return repeat({ name: 'Converting videos', everyMs: LOOK_FOR_VIDEOS_MS, log }, async (signal) => {
    const { revision } = await catalog.GetRevision({}, { signal });
    if (revision === doneAt || (await bus.depth(RENDER_JOBS)) > 0) return;
    const faults: unknown[] = [];
    for await (const entries of allManifests(catalog, signal)) {
      // Each replica takes its own order, so that two seldom convert the same video.
      const videos = entries.filter(({ video }) => video).map((entry) => ({ ...entry, turn: Math.random() }));
      for (const { id: photoId, contentVersion } of videos.sort((a, b) => a.turn - b.turn)) {
        const source = await findSource(catalog, { photoId, contentVersion }, signal);
        if (!source?.shown) continue;
        await renderer.videoAhead(source).catch((error: unknown) => {
          if (isWorthRetrying(error)) faults.push(error);
        });
      }
    }
    if (faults.length > 0) throw faults[0];
    doneAt = revision;
  });
}
