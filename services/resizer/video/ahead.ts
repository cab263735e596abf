import { RENDER_JOBS } from '../../platform/bus/subjects.js';
import { repeat } from '../../platform/repeat.js';
import { isWorthRetrying } from '../failures.js';
import type { PrerenderParts } from '../prerender.js';
import { allManifests } from '../manifests.js';
import { findSubject } from '../subject.js';

const LOOK_EVERY_MS = 30_000;

/**
 * Converts the videos that have no playable rendition, once no album waits for its pictures. It is no
 * part of an album's job, which would hold other albums' thumbnails up for hours. Returns what stops it.
 */
export function startConverting({
  catalog,
  renderer,
  bus,
  log,
}: Pick<PrerenderParts, 'catalog' | 'renderer' | 'bus' | 'log'>): () => Promise<void> {
  let doneAt: number | undefined;
  return repeat({ name: 'Converting videos', everyMs: LOOK_EVERY_MS, log }, async (signal) => {
    const { revision } = await catalog.GetRevision({}, { signal });
    if (revision === doneAt || (await bus.depth(RENDER_JOBS)) > 0) return;
    const faults: unknown[] = [];
    for await (const entries of allManifests(catalog, signal)) {
      // Each replica takes its own order, so that two seldom convert the same video.
      const videos = entries.filter(({ video }) => video).map(({ id }) => ({ id, turn: Math.random() }));
      for (const { id } of videos.sort((a, b) => a.turn - b.turn)) {
        const subject = await findSubject(catalog, id, signal);
        if (!subject) continue;
        await renderer.videoAhead(subject).catch((error: unknown) => {
          if (isWorthRetrying(error)) faults.push(error);
        });
      }
    }
    if (faults.length > 0) throw faults[0];
    doneAt = revision;
  });
}
