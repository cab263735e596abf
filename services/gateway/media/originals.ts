import { isKind } from '../../platform/errors.js';
import { confirmOriginal, contentVersionOf } from '../../media/originals.js';
import { notFound } from '../http/failures.js';
import { dispositionOf } from './answer.js';
import { revalidated } from './caching.js';
import type { MediaParts, MediaRequest } from './media-request.js';
import { respondWithFile } from './respond.js';
import { inColdStorage } from './unreadable-originals.js';

/** A type with a `+`, as SVG's has, could run a script. */
const SHOWN_TYPE = /^(image|video)\/[\w.-]+$/;

export async function serveOriginal(
  { photos, delivery, reportChangedFile }: MediaParts,
  media: MediaRequest,
): Promise<void> {
  const { view, id, version, query } = media;
  if (!view.photo(id)?.download) throw notFound();
  const photo = version ? await view.version(id, version) : (await view.details([id]))[0];
  if (!photo?.original) throw notFound();
  const type = photo.media?.contentType ?? '';
  const shown = SHOWN_TYPE.test(type);
  const inline = shown && !new URLSearchParams(query).has('download');

  try {
    const info = await confirmOriginal(photos, photo.original);
    if (info.archived) throw inColdStorage();
    await respondWithFile(
      media,
      delivery,
      { role: 'photo', storage: photos, info },
      {
        contentType: shown ? type : 'application/octet-stream',
        etag: `"${contentVersionOf(photo.original.fingerprint, info.version)}"`,
        cacheControl: revalidated(view),
        disposition: dispositionOf(inline ? 'inline' : 'attachment', photo.filename),
      },
    );
  } catch (error) {
    if (!isKind(error, 'not-found')) throw error;
    reportChangedFile();
    throw notFound();
  }
}
