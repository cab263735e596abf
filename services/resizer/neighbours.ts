import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { manifestIds } from '../media/manifest.js';
import type { Log } from '../platform/log.js';
import type { Client } from '../platform/rpc/peers.js';
import type { Renderer, WantedRendition } from './renderer.js';
import { type RenderSource, sourceOf } from './sources.js';

/** Places from the open photo, in the order in which its viewer is likely to come to them. */
const STEPS = [1, -1, 2, 3];
/** Nobody waits for this work, so past this many open photos it is left out, and not queued. */
const MAX_AT_ONCE = 4;

/** Gives what renders the same large view of the photos around one that a visitor has opened. It never rejects. */
export function neighbourRenderer(
  catalog: Client<CatalogServiceDefinition>,
  renderer: Renderer,
  signal: AbortSignal,
  log: Log,
): (open: RenderSource, wanted: WantedRendition) => void {
  let inHand = 0;

  async function renderAround(open: RenderSource, wanted: WantedRendition): Promise<void> {
    const [album] = (await catalog.GetAlbums({ ids: [open.albumId] }, { signal })).albums;
    const all = album ? manifestIds(album.roster) : [];
    const at = all.indexOf(open.photoId);
    if (at < 0) return;
    const ids = STEPS.flatMap((step) => all[at + step] ?? []);
    const { photos } = await catalog.GetPhotos({ ids }, { signal });
    for (const photo of photos.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id))) {
      const source = sourceOf(photo);
      // The visitor's format for any other kind of picture is not known.
      if (source?.transparent !== open.transparent || source.animated !== open.animated) continue;
      // A failure has been recorded, and a passing fault is met again when the visitor gets there.
      await renderer.ahead(source, [wanted], { priority: 'soon' }).catch(() => undefined);
    }
  }

  return (open, wanted) => {
    if (inHand >= MAX_AT_ONCE) return;
    inHand += 1;
    void renderAround(open, wanted)
      .catch((err: unknown) => log.debug({ err }, "an open photo's neighbours could not be rendered"))
      .finally(() => (inHand -= 1));
  };
}
