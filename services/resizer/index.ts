import { setMaxListeners } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import type { RenderRequest, RenderResponse } from '../generated/resizer.js';
import type { Bus } from '../platform/bus/bus.js';
import { platformError } from '../platform/error-codes.js';
import { isKind } from '../platform/errors.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';
import { fullSizePreset, IMAGE_FORMATS, isLargeView, presetsOf } from '../media/renditions.js';
import { repeat } from '../platform/repeat.js';
import type { Peers } from '../platform/rpc/peers.js';
import { CATALOG, RESIZER } from '../platform/rpc/contracts.js';
import { type CallContext, endpoint } from '../platform/rpc/endpoint.js';
import { readinessOf } from '../platform/storage/readiness.js';
import type { ReadableStorage, Storage } from '../platform/storage/storage.js';
import { createAttempts } from './attempts.js';
import { resizerError } from './error-codes.js';
import { allowedDecoders, DECODER_BYTES, memoryBudgetOf } from './limits.js';
import { createDecoderPool } from './decoder/pool.js';
import { createFailures } from './failures.js';
import { createMemoryBudget } from './memory-budget.js';
import { neighbourRenderer } from './neighbours.js';
import { createPace } from './pace.js';
import { createPlaceholders, startFillingPlaceholders } from './placeholders.js';
import { startPrerendering } from './prerender.js';
import { startRenderingPreviews } from './previews.js';
import { createRenderer } from './renderer.js';
import { sweepScratch } from './scratch.js';
import type { ResizerSettings } from './settings.js';
import { findSource } from './sources.js';
import { sweepRenditions } from './sweep.js';
import { createThumbor } from './thumbor.js';
import { startConverting } from './video/convert-ahead.js';
import { createConverter } from './video/converter.js';

/** The first sweep lets the scan at start-up go first. */
const SWEEP_DELAY_MS = 2 * 60_000;
const SWEEP_EVERY_MS = 6 * 3_600_000;

export interface ResizerOptions {
  settings: ResizerSettings;
  photos: ReadableStorage;
  cache: Storage;
  peers: Peers;
  bus: Bus;
  log: Log;
}

export function startResizer({ settings, photos, cache, peers, bus, log }: ResizerOptions): Promise<Service> {
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  const catalog = peers.client(CATALOG);
  const fullSize = fullSizePreset(settings);
  const presets = new Map(presetsOf(settings)).set(fullSize.name, fullSize);
  const concurrency = settings.GALLERY_RENDER_CONCURRENCY ?? allowedDecoders();
  const timeoutSeconds = settings.GALLERY_RENDER_TIMEOUT_SECONDS;
  const { GALLERY_THUMBOR_SERVER: server, GALLERY_THUMBOR_SECURITY_KEY: securityKey } = settings;

  const decoders = createDecoderPool(timeoutSeconds);
  const converter = createConverter(settings, concurrency, signal);
  const thumbor =
    settings.GALLERY_RESIZE === 'thumbor' && server && securityKey
      ? createThumbor({ server, securityKey, timeoutSeconds }, signal, log)
      : undefined;
  const failures = createFailures(settings, cache, catalog, log);
  // Idle decoders hold memory too. One of them may stay in any case, for the work that is about to start.
  const budget = createMemoryBudget(memoryBudgetOf(settings), (free) =>
    decoders.shrinkTo(free + 2 * DECODER_BYTES),
  );
  const placeholders = createPlaceholders(catalog, log);
  const renderer = createRenderer({
    settings,
    photos,
    cache,
    decoders,
    converter,
    thumbor,
    maxBytes: budget.total - DECODER_BYTES,
    budget,
    withAttempt: createAttempts(cache, budget, log),
    placeholders,
    failures,
    concurrency,
    signal,
  });
  const ahead = [...presets.values()].filter(({ name }) => settings.GALLERY_PRERENDER.includes(name));
  const pace = createPace();
  const renderNeighbours = neighbourRenderer(catalog, renderer, signal, log);
  const stopFilling = startFillingPlaceholders({
    catalog,
    cache,
    presets: ahead,
    placeholders,
    renderer,
    log,
  });
  const stopPrerendering = startPrerendering({
    settings,
    presets: ahead,
    placeholders,
    pace,
    catalog,
    renderer,
    failures,
    concurrency,
    bus,
    log,
  });
  const stopPreviews = startRenderingPreviews({
    settings,
    presets: ahead,
    catalog,
    renderer,
    concurrency,
    bus,
  });
  const stopConverting = settings.GALLERY_PRERENDER_VIDEOS
    ? startConverting({ catalog, renderer, bus, log })
    : undefined;
  const stopSweeping = repeat(
    { name: 'Clearing old renditions', everyMs: SWEEP_EVERY_MS, log },
    async (sweeping) => {
      await pause(SWEEP_DELAY_MS, undefined, { signal: sweeping, ref: false });
      await sweepScratch();
      await sweepRenditions(cache, catalog, presets.values(), sweeping);
    },
  );

  async function render(request: RenderRequest, caller: CallContext): Promise<RenderResponse> {
    const source = await findSource(catalog, request, caller.signal);
    if (!source) throw platformError('photo-not-found');
    if (request.format === 'mp4' && (source.video || source.motion)) return renderer.video(source);
    const preset = presets.get(request.preset);
    const format = IMAGE_FORMATS.find((name) => name === request.format);
    if (!preset || !format) throw resizerError('rendition-not-found');
    const rendition = await renderer.picture(source, { preset, format }, caller.signal);
    // An owner who has nothing rendered ahead of time wants only what is asked for.
    if (ahead.length > 0 && source.shown && preset !== fullSize && isLargeView(preset)) {
      renderNeighbours(source, { preset, format });
    }
    return rendition;
  }

  const storageChecks = [photos, cache].map(readinessOf);
  return Promise.resolve({
    endpoints: [
      endpoint(RESIZER, {
        // Requests for one rendition share a render, which may have been queued before a scan found the file's new name.
        Render: (request, caller) =>
          render(request, caller).catch((error: unknown) => {
            if (!isKind(error, 'not-found')) throw error;
            return render(request, caller);
          }),
        EstimateTime: (waiting) => Promise.resolve(pace.estimate(waiting)),
        async GetStatus() {
          const codedWarnings = [...(await converter.warnings()), ...(thumbor?.warnings() ?? [])];
          return { warnings: codedWarnings.map(({ message }) => message), codedWarnings };
        },
      }),
    ],
    async ready() {
      await Promise.all(storageChecks.map((check) => check()));
    },
    async stop() {
      const stopped = Promise.all([
        stopPreviews(),
        stopPrerendering(),
        stopConverting?.(),
        stopSweeping(),
        stopFilling(),
      ]);
      stopping.abort();
      decoders.stop();
      await Promise.all([stopped, renderer.idle()]);
      await placeholders.flush();
    },
  });
}
