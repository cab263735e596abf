import type { GetRenderStatusResponse, SetRenderFailureRequest } from '../generated/catalog.js';
import { displayKey } from '../platform/storage/keys.js';
import type { AlbumSummary, CatalogStore } from './store/store.js';

const LISTED_FAILURES = 200;
const REASON_LENGTH = 500;

const photosIn = (albums: AlbumSummary[]): number =>
  albums.reduce((sum, { photoCount }) => sum + photoCount, 0);

export async function renderStatus(store: CatalogStore): Promise<GetRenderStatusResponse> {
  // Newest first, as visitors will come to them.
  const waiting = (await store.albums.summaries('changed'))
    .filter(({ renderedRevision, rosterRevision }) => renderedRevision < rosterRevision)
    .sort((a, b) => (b.edits.date ?? b.source.date).localeCompare(a.edits.date ?? a.source.date));
  const tiledAt = waiting.length > 0 ? await store.albums.tiledRevisions() : undefined;
  const tiled = waiting.filter(({ id, rosterRevision }) => (tiledAt?.get(id) ?? 0) >= rosterRevision);
  const { failures, total } = await store.failures.list(LISTED_FAILURES);
  return {
    photosTotal: await store.albums.photoCount(),
    photosWaiting: photosIn(waiting),
    waitingAlbumIds: waiting.map(({ id }) => id),
    tiledAlbumIds: tiled.map(({ id }) => id),
    photosWithoutTiles: photosIn(waiting) - photosIn(tiled),
    failures,
    failureTotal: total,
  };
}

export async function setRenderFailure(
  store: CatalogStore,
  { photoId, contentVersion, reason, code, parameters }: SetRenderFailureRequest,
): Promise<void> {
  const [photo] = await store.photos.get([photoId]);
  if (!photo || photo.missing || photo.original?.contentVersion !== contentVersion) return;
  if (reason === '') return store.failures.remove([photoId]);
  const sentence = reason.replaceAll('\0', '').slice(0, REASON_LENGTH).toWellFormed();
  await store.failures.put({
    photoId,
    path: displayKey(photo.original.key),
    reason: sentence,
    code,
    parameters,
  });
}
