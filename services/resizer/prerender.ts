import { setTimeout as pause } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { CatalogServiceDefinition } from '../generated/catalog.js';
import type { RenderJob } from '../generated/resizer.js';
import { manifestIds } from '../media/manifest.js';
import { isLargeView, type Preset } from '../media/renditions.js';
import { inBatches } from '../platform/batches.js';
import type { Bus } from '../platform/bus/bus.js';
import { RENDER_JOBS } from '../platform/bus/subjects.js';
import type { Log } from '../platform/log.js';
import { repeatOrWake } from '../platform/repeat.js';
import type { Client } from '../platform/rpc/peers.js';
import { type RenderFailures, isWorthRetrying } from './failures.js';
import type { Pace, Pass } from './pace.js';
import type { Placeholders } from './placeholders.js';
import type { Renderer } from './renderer.js';
import type { ResizerSettings } from './settings.js';
import { decodesSmall, type RenderSource, sourceOf } from './sources.js';
import { wantedAhead } from './wanted.js';

// Every album gets its tiles before any gets its large views. A scan queues the jobs for tiles. Those for large
// views are queued here when the queue is empty, and are dropped when the library changes, to let new tiles by.
// The pictures on albums' cards come before all of these: see previews.ts.

const CATCH_UP_MS = 30_000;
/** How soon the queue is filled again after a job that was done, and after one that was dropped. */
const REFILL_MS = { done: 50, dropped: 5000 };
/** The bus may count a job for a moment after its end. */
const ACKNOWLEDGED_MS = 1000;
const LARGE_JOBS_AT_A_TIME = 100;
/** Two, so that photos are still rendered while one album's job waits for video posters. */
const ALBUMS_AT_ONCE = 2;
const PHOTOS_A_CALL = 100;
/** After this many temporary errors in one album a server is probably down, so the job stops and is retried. */
const MAX_FAULTS = 10;

interface PrerenderParts {
  settings: ResizerSettings;
  /** Those that are rendered ahead of time. */
  presets: Preset[];
  catalog: Client<CatalogServiceDefinition>;
  renderer: Renderer;
  failures: RenderFailures;
  placeholders: Placeholders;
  pace: Pace;
  concurrency: number;
  bus: Bus;
  log: Log;
}

type Outcome = 'all-made' | 'tiles-made' | 'dropped';

/** Renders albums ahead of time, as jobs name them. Returns what stops it. */
export function startPrerendering(parts: PrerenderParts): () => Promise<void> {
  const { settings, presets, catalog, renderer, failures, placeholders, pace, concurrency, bus, log } = parts;

  async function isOutdated(
    { largeViews, catalogRevision }: RenderJob,
    signal: AbortSignal,
  ): Promise<boolean> {
    return largeViews && (await catalog.GetRevision({}, { signal })).revision !== catalogRevision;
  }

  function renderPhotos(job: RenderJob, ids: number[], signal: AbortSignal): Promise<Outcome> {
    const pass: Pass = job.largeViews ? 'large' : 'tiles';
    return pace.follow(pass, async (done) => {
      const faults: unknown[] = [];
      let outcome: Outcome = 'all-made';
      async function renderPhoto(source: RenderSource): Promise<void> {
        if (signal.aborted || faults.length >= MAX_FAULTS) return;
        const startedAt = performance.now();
        const due = presets.filter(
          (preset) => (pass === 'large') === (decodesSmall(source) && isLargeView(preset)),
        );
        const wanted = due.flatMap((preset) => wantedAhead(settings, source, preset));
        await renderer.ahead(source, wanted).catch((error: unknown) => {
          if (isWorthRetrying(error)) faults.push(error);
        });
        const left = pass === 'tiles' && due.length < presets.length;
        if (left) outcome = 'tiles-made';
        done(startedAt, left);
      }
      // Twice as many as are decoded, since a photo is stored while the next is.
      const running = new PQueue({ concurrency: 2 * concurrency });
      for (const batch of inBatches(ids, PHOTOS_A_CALL)) {
        if (await isOutdated(job, signal)) return 'dropped';
        const { photos } = await catalog.GetPhotos({ ids: batch }, { signal });
        photos.sort((a, b) => batch.indexOf(a.id) - batch.indexOf(b.id));
        const sources = photos.flatMap((photo) => sourceOf(photo) ?? []);
        await running.addAll(sources.map((source) => () => renderPhoto(source)));
        signal.throwIfAborted();
        if (faults.length >= MAX_FAULTS) break;
      }
      if (faults.length > 0) throw faults[0];
      return outcome;
    });
  }

  async function renderAlbum(job: RenderJob, signal: AbortSignal): Promise<Outcome> {
    const { albumId } = job;
    const [album] = (await catalog.GetAlbums({ ids: [albumId] }, { signal })).albums;
    if (!album) return 'dropped';
    // The cover comes first.
    const ids = manifestIds(album.roster).sort(
      (a, b) => Number(b === album.coverPhotoId) - Number(a === album.coverPhotoId),
    );
    const outcome = presets.length > 0 ? await renderPhotos(job, ids, signal) : 'all-made';
    if (outcome === 'dropped') return outcome;
    await placeholders.flush();
    const tilesOnly = outcome === 'tiles-made';
    await catalog.MarkRendered({ albumId, albumRevision: album.revision, tilesOnly }, { signal });
    return outcome;
  }

  let jobsInHand = 0;
  let refill: NodeJS.Timeout | undefined;

  // The bus can also lose jobs, so whenever it is empty the catalog is asked which albums still wait.
  const filling = repeatOrWake(
    { name: 'Looking for albums to render', everyMs: CATCH_UP_MS, log },
    async (signal) => {
      if (jobsInHand > 0) return;
      if ((await bus.depth(RENDER_JOBS)) > 0) {
        await pause(ACKNOWLEDGED_MS, undefined, { signal });
        if ((await bus.depth(RENDER_JOBS)) > 0) return;
      }
      const { revision: catalogRevision } = await catalog.GetRevision({}, { signal });
      const status = await catalog.GetRenderStatus({}, { signal });
      failures.noteListed(status.failures.map(({ photoId }) => photoId));
      const tiled = new Set(status.tiledAlbumIds);
      for (const albumId of status.waitingAlbumIds) {
        if (!tiled.has(albumId))
          await bus.enqueue(RENDER_JOBS, { albumId, largeViews: false, catalogRevision });
      }
      for (const albumId of status.tiledAlbumIds.slice(0, LARGE_JOBS_AT_A_TIME)) {
        await bus.enqueue(RENDER_JOBS, { albumId, largeViews: true, catalogRevision });
      }
    },
  );

  const stopWorking = bus.work(RENDER_JOBS, {
    concurrency: ALBUMS_AT_ONCE,
    async run(job, { signal }) {
      jobsInHand += 1;
      const outcome = await renderAlbum(job, signal).finally(() => (jobsInHand -= 1));
      clearTimeout(refill);
      refill = setTimeout(filling.wake, REFILL_MS[outcome === 'dropped' ? 'dropped' : 'done']).unref();
    },
    giveUp({ albumId }, reason) {
      log.warn({ albumId, reason }, 'an album could not be rendered ahead of time, and still waits');
      return Promise.resolve();
    },
  });

  return async () => {
    await Promise.all([filling.stop(), stopWorking()]);
  };
}
