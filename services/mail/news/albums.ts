import type { Album, CatalogServiceDefinition } from '../../generated/catalog.js';
import { inBatches } from '../../platform/batches.js';
import type { Client } from '../../platform/rpc/peers.js';

const ALBUMS_A_CALL = 100;

export interface Albums {
  revision: number;
  /** Those that are not missing, newest first, whoever may see them. */
  all: readonly Album[];
}

/** Gives a function that answers with the catalog's albums as they are now. It fetches only those that changed. */
export function followAlbums(catalog: Client<CatalogServiceDefinition>): () => Promise<Albums> {
  let last: Albums = { revision: -1, all: [] };
  return async () => {
    const { revision } = await catalog.GetRevision({});
    if (revision === last.revision) return last;
    const { albumIds, revisions } = await catalog.ListAlbumRevisions({});
    const known = new Map(last.all.map((album) => [album.id, album]));
    const changed = albumIds.filter((id, index) => known.get(id)?.revision !== revisions[index]);
    for (const ids of inBatches(changed, ALBUMS_A_CALL)) {
      for (const album of (await catalog.GetAlbums({ ids })).albums) known.set(album.id, album);
    }
    const all = albumIds.flatMap((id) => known.get(id) ?? []).filter(({ missing }) => !missing);
    return (last = { revision, all: all.sort((a, b) => b.date.localeCompare(a.date) || b.id - a.id) });
  };
}
