import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import { type ManifestEntry, manifestEntry, manifestLength } from '../media/manifest.js';
import type { Client } from '../platform/rpc/client.js';

const ALBUMS_A_CALL = 20;

/** The photos of every album that is not missing, an album at a time, those found last first. */
export async function* allManifests(
  catalog: Client<CatalogServiceDefinition>,
  signal: AbortSignal,
): AsyncGenerator<ManifestEntry[]> {
  const { albumIds } = await catalog.ListAlbumRevisions({}, { signal });
  for (const ids of inBatches(
    albumIds.sort((a, b) => b - a),
    ALBUMS_A_CALL,
  )) {
    for (const { roster } of (await catalog.GetAlbums({ ids }, { signal })).albums) {
      yield Array.from({ length: manifestLength(roster) }, (_, index) => manifestEntry(roster, index));
    }
  }
}
