import type { CatalogServiceDefinition } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import { type RosterEntry, rosterEntry, rosterLength } from '../platform/media/roster.js';
import type { Client } from '../platform/rpc/client.js';

const ALBUMS_A_CALL = 20;

/** The photos of every album that is not missing, an album at a time, those found last first. */
export async function* allRosters(
  catalog: Client<CatalogServiceDefinition>,
  signal: AbortSignal,
): AsyncGenerator<RosterEntry[]> {
  const { albumIds } = await catalog.ListAlbumRevisions({}, { signal });
  for (const ids of inBatches(
    albumIds.sort((a, b) => b - a),
    ALBUMS_A_CALL,
  )) {
    for (const { roster } of (await catalog.GetAlbums({ ids }, { signal })).albums) {
      yield Array.from({ length: rosterLength(roster) }, (_, index) => rosterEntry(roster, index));
    }
  }
}
