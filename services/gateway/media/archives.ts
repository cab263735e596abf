import type { IncomingMessage } from 'node:http';
import type { PrepareArchiveRequest } from '../../generated/export.js';
import { isKind } from '../../platform/errors.js';
import { Semaphore } from '../../platform/semaphore.js';
import { isArchivedRefusal } from '../../platform/storage/refusals.js';
import { gatewayError } from '../error-codes.js';
import { notFound } from '../http/failures.js';
import { parseId } from '../http/urls.js';
import { knownDate } from '../../i18n/translator.js';
import { dispositionOf } from './answer.js';
import { contentsOf } from './archive-folders.js';
import type { MediaParts, MediaRequest } from './media-request.js';
import { archivePreparer } from './prepare-archive.js';
import { respond } from './respond.js';
import { unpackSelection } from './selection.js';
import { inColdStorage } from './unreadable-originals.js';

/** Room for a selection of about 75,000 photos. */
const FORM_BYTES = 1024 * 1024;

export async function readForm(request: IncomingMessage): Promise<string> {
  // A form that could not be read must not pass for an empty selection, which is the whole album.
  if (!/^application\/x-www-form-urlencoded\b/i.test(request.headers['content-type'] ?? '')) {
    throw gatewayError('selection-not-a-form');
  }
  let form = '';
  for await (const chunk of request.setEncoding('latin1').iterator({ destroyOnReturn: false })) {
    form += chunk as string;
    if (form.length <= FORM_BYTES) continue;
    throw gatewayError('selection-form-too-large', { limit: FORM_BYTES });
  }
  return form;
}

/** What a viewer gets at one address. */
interface Order extends Pick<PrepareArchiveRequest, 'albumId' | 'folders' | 'photoIds' | 'keep'> {
  name: string;
}

/** The pages always send `photos`, even empty, so that a selection of nothing is not taken for the whole album. */
function selectedIn(query: string): number[] {
  const fields = new URLSearchParams(query);
  const packed = fields.get('photos');
  const unpacked = unpackSelection(packed ?? '');
  if (!unpacked) throw gatewayError('selection-unreadable');
  const ids = unpacked.concat(fields.getAll('photo').map(parseId));
  if (packed !== null && ids.length === 0) throw gatewayError('selection-empty');
  return ids;
}

async function albumOrder({ view, id: albumId, query }: MediaRequest): Promise<Order> {
  const album = view.album(albumId);
  if (!album) throw notFound();
  const selected = new Set<number>();
  for (const id of selectedIn(query)) selected.add(await view.currentId(id));
  const photoIds = view.downloadableIds(album).filter((id) => selected.size === 0 || selected.has(id));
  const name = `${knownDate(album.date, album.datePrecision)} ${album.name}`;
  return { name, albumId, folders: [], photoIds, keep: selected.size === 0 };
}

function collectionOrder({ view, id }: MediaRequest): Order {
  const collection = view.collection(id);
  if (!collection) throw notFound();
  const { folders, photoIds } = contentsOf(view, collection);
  return { name: collection.name, albumId: 0, folders, photoIds, keep: true };
}

export function archiveRoute(
  parts: MediaParts,
): (media: MediaRequest, of: 'album' | 'collection') => Promise<void> {
  const { delivery, clientOf, reportChangedFile } = parts;
  const prepare = archivePreparer(parts);
  const starting = new Semaphore('downloads', { total: 64, perClient: 32 });

  return async (media, of) => {
    const { request, view } = media;
    const { name, ...order } = of === 'album' ? await albumOrder(media) : collectionOrder(media);
    const { photoIds } = order;
    if (photoIds.length === 0) throw notFound();

    const client = clientOf(request);
    const contentVersions = photoIds.map((id) => view.photo(id)?.contentVersion ?? '');
    const wanted = { ...order, contentVersions, client };
    const { url, size, etag, modifiedAt, originalsChanged } = await starting
      .use(client, () => prepare(media, wanted))
      .catch((error: unknown) => {
        if (isArchivedRefusal(error)) throw inColdStorage();
        throw isKind(error, 'not-found') ? notFound() : error;
      });
    if (originalsChanged) reportChangedFile();

    const answer = {
      contentType: 'application/zip',
      etag: `"${etag}"`,
      // One address gives each viewer another archive.
      cacheControl: 'private, no-store',
      disposition: dispositionOf('attachment', `${name.trim().slice(0, 120)}.zip`),
      size,
      modifiedAt,
    };
    await respond(media, answer, (range) => delivery.sendArchive(media, url, answer, range));
  };
}
