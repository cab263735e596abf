import type { IncomingMessage } from 'node:http';
import { isKind } from '../../platform/errors.js';
import { closeSignal } from '../../platform/http-transfer.js';
import { EXPORT } from '../../platform/rpc/contracts.js';
import { Semaphore } from '../../platform/semaphore.js';
import { isArchivedRefusal } from '../../platform/storage/refusals.js';
import { gatewayError } from '../error-codes.js';
import { notFound } from '../http/failures.js';
import { parseId } from '../http/urls.js';
import { knownDate } from '../i18n/translator.js';
import type { VisibleAlbum } from '../view/view.js';
import { dispositionOf } from './answer.js';
import type { MediaParts, MediaRequest } from './media-request.js';
import { respond } from './respond.js';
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

function archiveName({ date, datePrecision, name }: VisibleAlbum): string {
  return `${`${knownDate(date, datePrecision)} ${name}`.trim().slice(0, 120)}.zip`;
}

export function archiveRoute({
  peers,
  delivery,
  clientOf,
  reportChangedFile,
}: MediaParts): (media: MediaRequest) => Promise<void> {
  const exporter = peers.client(EXPORT);
  const starting = new Semaphore('downloads', { total: 64, perClient: 32 });

  return async (media) => {
    const { request, response, view } = media;
    const album = view.album(media.id);
    if (!album) throw notFound();
    const selected = new Set<number>();
    for (const id of new URLSearchParams(media.query).getAll('photo'))
      selected.add(await view.currentId(parseId(id)));
    const photoIds = view.downloadableIds(album).filter((id) => selected.size === 0 || selected.has(id));
    if (photoIds.length === 0) throw notFound();

    const client = clientOf(request);
    const contentVersions = photoIds.map((id) => view.photo(id)?.contentVersion ?? '');
    const wanted = { albumId: album.id, photoIds, contentVersions, client, keep: selected.size === 0 };
    const { url, size, etag, modifiedAt, originalsChanged } = await starting
      .use(client, () => exporter.PrepareArchive(wanted, { signal: closeSignal(response) }))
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
      disposition: dispositionOf('attachment', archiveName(album)),
      size,
      modifiedAt,
    };
    await respond(media, answer, (range) => delivery.sendArchive(media, url, answer, range));
  };
}
