import PQueue from 'p-queue';
import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import type { Bus } from '../platform/bus/bus.js';
import { RENDER_JOBS } from '../platform/bus/subjects.js';
import type { Log } from '../platform/log.js';
import { formatFor, presetsOf } from '../media/renditions.js';
import { manifestIds } from '../media/manifest.js';
import { repeat } from '../platform/repeat.js';
import type { Client } from '../platform/rpc/client.js';
import { type RenderFailures, isWorthRetrying } from './failures.js';
import type { Renderer } from './renderer.js';
import type { ResizerSettings } from './settings.js';
import { allManifests, findSource, type RenderSource, sourceOf } from './sources.js';

const CATCH_UP_MS = 30_000;
const LOOK_FOR_VIDEOS_MS = 30_000;
/** Two, so that photos are still rendered while one album's job waits for video posters. */
const ALBUMS_AT_ONCE = 2;
const PHOTOS_A_CALL = 200;
/** After this many temporary errors in one album a server is probably down, so the job stops and is retried. */
const MAX_FAULTS = 10;

interface PrerenderParts {
  settings: ResizerSettings;
  catalog: Client<CatalogServiceDefinition>;
  renderer: Renderer;
  failures: RenderFailures;
  concurrency: number;
  bus: Bus;
  log: Log;
}

/** Renders albums ahead of time, as jobs name them. Returns what stops it. */
export function startPrerendering({
  settings,
  catalog,
  renderer,
  failures,
  concurrency,
  bus,
  log,
}: PrerenderParts): () => Promise<void> {
  const presets = [...presetsOf(settings).values()].filter(({ name }) =>
    settings.GALLERY_PRERENDER.includes(name),
  );

  /** Returns the error if it is temporary, and so worth another try. */
  async function renderPhoto(source: RenderSource): Promise<unknown> {
    const wanted = presets.flatMap((preset) =>
      settings.GALLERY_PRERENDER_FORMATS.map((name) => ({
        preset,
        format: formatFor(source, preset, name === 'webp'),
      })),
    );
    return renderer
      .ahead(source, wanted)
      .catch((error: unknown) => (isWorthRetrying(error) ? error : undefined));
  }

  async function renderPhotos(ids: number[], signal: AbortSignal): Promise<void> {
    const faults: unknown[] = [];
    const running = new PQueue({ concurrency });
    for (const batch of inBatches(ids, PHOTOS_A_CALL)) {
      const { photos } = await catalog.GetPhotos({ ids: batch }, { signal });
      photos.sort((a, b) => batch.indexOf(a.id) - batch.indexOf(b.id));
      await running.addAll(
        photos
          .flatMap((photo) => sourceOf(photo) ?? [])
          .map((source) => async () => {
            const fault = !signal.aborted && faults.length < MAX_FAULTS && (await renderPhoto(source));
            if (fault) faults.push(fault);
          }),
      );
      signal.throwIfAborted();
      if (faults.length >= MAX_FAULTS) break;
    }
    if (faults.length > 0) throw faults[0];
  }

  const stopWorking = bus.work(RENDER_JOBS, {
    concurrency: ALBUMS_AT_ONCE,
    async run({ albumId }, { signal }) {
      const [album] = (await catalog.GetAlbums({ ids: [albumId] }, { signal })).albums;
      if (!album) return;
      if (presets.length > 0) await renderPhotos(manifestIds(album.roster), signal);
      await catalog.MarkRendered({ albumId, albumRevision: album.revision }, { signal });
    },
    giveUp({ albumId }, reason) {
      log.warn({ albumId, reason }, 'an album could not be rendered ahead of time, and still waits');
      return Promise.resolve();
    },
  });

  // The bus can lose jobs, so whenever it is empty the catalog is asked which albums still wait.
  const stopCatchingUp = repeat(
    { name: 'Looking for albums to render', everyMs: CATCH_UP_MS, log },
    async (signal) => {
      if ((await bus.depth(RENDER_JOBS)) > 0) return;
      const status = await catalog.GetRenderStatus({}, { signal });
      failures.noteListed(status.failures.map(({ photoId }) => photoId));
      for (const albumId of status.waitingAlbumIds) await bus.enqueue(RENDER_JOBS, { albumId });
    },
  );

  return async () => {
    await Promise.all([stopCatchingUp(), stopWorking()]);
  };
}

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
