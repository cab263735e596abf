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
import { type Failures, isWorthRetrying } from './failures.js';
import type { Renderer } from './renderer.js';
import type { ResizerSettings } from './settings.js';
import { type Subject, subjectOf } from './subject.js';

const CATCH_UP_MS = 30_000;
/** Two, so that an album of videos leaves the photo lane something to do. */
const ALBUMS_AT_ONCE = 2;
const PHOTOS_A_CALL = 200;
/** This many passing faults in an album mean that a server is down, and not that one file is odd. */
const MAX_FAULTS = 10;

export interface PrerenderParts {
  settings: ResizerSettings;
  catalog: Client<CatalogServiceDefinition>;
  renderer: Renderer;
  failures: Failures;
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

  /** Gives the fault, if it is one that another try may not meet. */
  async function renderPhoto(subject: Subject): Promise<unknown> {
    const wanted = presets.flatMap((preset) =>
      settings.GALLERY_PRERENDER_FORMATS.map((name) => ({
        preset,
        format: formatFor(subject, preset, name === 'webp'),
      })),
    );
    return renderer
      .ahead(subject, wanted)
      .catch((error: unknown) => (isWorthRetrying(error) ? error : undefined));
  }

  async function renderPhotos(ids: number[], signal: AbortSignal): Promise<void> {
    const faults: unknown[] = [];
    const inHand = new PQueue({ concurrency });
    for (const batch of inBatches(ids, PHOTOS_A_CALL)) {
      const { photos } = await catalog.GetPhotos({ ids: batch }, { signal });
      photos.sort((a, b) => batch.indexOf(a.id) - batch.indexOf(b.id));
      await inHand.addAll(
        photos
          .flatMap((photo) => subjectOf(photo) ?? [])
          .map((subject) => async () => {
            const fault = !signal.aborted && faults.length < MAX_FAULTS && (await renderPhoto(subject));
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

  // Jobs can be lost, but the catalog knows which albums wait. While jobs flow, it is not asked.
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
