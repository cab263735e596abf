// Renders the pictures on new albums' cards before any tile, so that a whole library's index is soon drawn.
// They are those that a viewer of the whole album gets. The album's own job makes whatever fails or is lost here.
import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { manifestIds } from '../media/manifest.js';
import { choosePreviews, presetOfPreview } from '../media/previews.js';
import { isLargeView, type Preset } from '../media/renditions.js';
import type { Bus } from '../platform/bus/bus.js';
import { PREVIEW_JOBS } from '../platform/bus/subjects.js';
import type { Client } from '../platform/rpc/peers.js';
import type { Renderer } from './renderer.js';
import type { ResizerSettings } from './settings.js';
import { decodesSmall, sourceOf } from './sources.js';
import { wantedAhead } from './wanted.js';

interface PreviewParts {
  settings: ResizerSettings;
  /** Those that are rendered ahead of time. */
  presets: Preset[];
  catalog: Client<CatalogServiceDefinition>;
  renderer: Renderer;
  concurrency: number;
  bus: Bus;
}

/** Returns what stops it. */
export function startRenderingPreviews(parts: PreviewParts): () => Promise<void> {
  const { settings, presets, catalog, renderer, concurrency, bus } = parts;

  async function renderPreviews(albumId: number, signal: AbortSignal): Promise<void> {
    const [album] = (await catalog.GetAlbums({ ids: [albumId] }, { signal })).albums;
    if (!album) return;
    const ids = choosePreviews(manifestIds(album.roster), album.coverPhotoId, settings.GALLERY_PREVIEW_COUNT);
    const { photos } = await catalog.GetPhotos({ ids }, { signal });
    const renders = photos.flatMap((photo) => {
      const source = sourceOf(photo);
      const preset = presets.find(({ name }) => name === presetOfPreview(ids.indexOf(photo.id), ids.length));
      if (!source || !preset || isLargeView(preset)) return [];
      const due = decodesSmall(source) ? [preset] : presets;
      const wanted = due.flatMap((each) => wantedAhead(settings, source, each));
      return renderer.ahead(source, wanted, { priority: 'preview' });
    });
    await Promise.allSettled(renders);
  }

  return bus.work(PREVIEW_JOBS, {
    // Enough that a preview always waits when a decoder comes free, which would otherwise take a tile.
    concurrency: Math.max(2, concurrency),
    run: async ({ albumId }, { signal }) => {
      if (presets.length > 0) await renderPreviews(albumId, signal);
    },
    giveUp: () => Promise.resolve(),
  });
}
