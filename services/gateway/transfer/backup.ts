import { inBatches } from '../../platform/batches.js';
import type { Peers } from '../../platform/rpc/peers.js';
import { ACCESS_TRANSFER, CATALOG_TRANSFER } from '../../platform/rpc/contracts.js';
import { gatewayError } from '../error-codes.js';
import { BACKUP_FORMAT } from './backup-file.js';

const ALBUMS_A_PAGE = 20;
const COLLECTIONS_A_PAGE = 200;

/**
 * The gallery may change meanwhile. Photos come first, then albums, then the journal, so that each photo
 * has its album and its policy. What else a scan did in between, the first scan after a restore does again.
 */
async function* pagesOf(peers: Peers, transferRevision: number): AsyncGenerator<object> {
  const catalog = peers.client(CATALOG_TRANSFER);
  const access = peers.client(ACCESS_TRANSFER);
  yield { vitrineBackup: BACKUP_FORMAT, madeAt: new Date().toISOString() };
  for (let afterId: number | undefined = 0; afterId !== undefined;) {
    const { photos } = await catalog.ExportPhotos({ afterId });
    if (photos.length > 0) yield { photos };
    afterId = photos.at(-1)?.id;
  }
  const { albums, collections, lastIds } = await catalog.ExportAlbums({});
  for (const batch of inBatches(albums, ALBUMS_A_PAGE)) yield { albums: batch };
  for (const batch of inBatches(collections, COLLECTIONS_A_PAGE)) yield { collections: batch };
  yield { lastIds };

  // Before the journal, which then knows every user that a session names.
  const sessions = await access.ExportSessions({});
  for (let afterRevision = 0; ;) {
    const page = await access.ExportJournal({ afterRevision });
    if (page.transferRevision !== transferRevision) throw gatewayError('changed-during-backup');
    if (page.entries.length === 0) break;
    afterRevision += page.entries.length;
    yield { journal: page.entries };
  }
  yield sessions;
  yield { end: true };
}

/** The lines of a backup. It rejects at once if none can be made now. */
export async function backupLines(peers: Peers): Promise<AsyncIterable<string>> {
  const { transferRevision } = await peers
    .client(ACCESS_TRANSFER)
    .ExportJournal({ afterRevision: Number.MAX_SAFE_INTEGER });
  return (async function* () {
    // Keys that start with `_` are the loader's marks for optional fields.
    const fields = (key: string, value: unknown): unknown => (key.startsWith('_') ? undefined : value);
    for await (const page of pagesOf(peers, transferRevision)) yield `${JSON.stringify(page, fields)}\n`;
  })();
}
