import type { Original, Photo } from '../../generated/catalog.js';
import { CLEANING_VERSION } from '../../media/location/clean.js';
import { confirmOriginal, contentVersionOf } from '../../media/originals.js';
import { contentOf } from '../../media/versions.js';
import { isKind } from '../../platform/errors.js';
import { gatewayError } from '../error-codes.js';
import { notFound } from '../http/failures.js';
import { dispositionOf } from './answer.js';
import { revalidated } from './caching.js';
import { originalCleaner } from './cleaned-originals.js';
import type { MediaParts, MediaRequest } from './media-request.js';
import type { RenditionRoutes } from './renditions.js';
import { respondWithFile } from './respond.js';
import { inColdStorage } from './unreadable-originals.js';

/** A type with a `+`, as SVG's has, could run a script. */
const SHOWN_TYPE = /^(image|video)\/[\w.-]+$/;

export function originalRoute(
  { photos, delivery, stream, clientOf, reportChangedFile }: MediaParts,
  renditions: RenditionRoutes,
): (media: MediaRequest) => Promise<void> {
  const clean = originalCleaner(photos);

  /** False, with nothing sent, where it has to be cleaned and cannot be. */
  async function send(
    media: MediaRequest,
    photo: Photo,
    original: Original,
    attached: boolean,
  ): Promise<boolean> {
    const info = await confirmOriginal(photos, original);
    if (info.archived) throw inColdStorage();
    const type = photo.media?.contentType ?? '';
    const shown = SHOWN_TYPE.test(type);
    const version = contentVersionOf(original.fingerprint, info.version);
    const label = {
      contentType: shown ? type : 'application/octet-stream',
      etag: `"${version}"`,
      cacheControl: revalidated(media.view),
      disposition: dispositionOf(shown && !attached ? 'inline' : 'attachment', photo.filename),
    };
    if (media.view.photo(media.id)?.cleaned === false) {
      await respondWithFile(media, delivery, { role: 'photo', storage: photos, info }, label);
      return true;
    }
    const storage = await clean(original, clientOf(media.request));
    if (!storage) return false;
    // Another ETag and another date, so that no client takes one form of the file for the other.
    await respondWithFile(
      media,
      stream,
      { role: 'photo', storage, info: { ...info, modifiedAt: info.modifiedAt - 1000 } },
      { ...label, etag: `"${version}-cleaned-${CLEANING_VERSION}"` },
    );
    return true;
  }

  return async (media) => {
    const { view, id, version } = media;
    if (!view.photo(id)?.download) throw notFound();
    const photo = version ? await view.version(id, version) : (await view.details([id]))[0];
    const content = contentOf(photo);
    if (!photo?.original || !content) throw notFound();
    const query = new URLSearchParams(media.query);
    const [format, attached] = [query.get('format'), query.has('download')];
    if (format !== null && (format !== 'jpeg' || content.video)) throw gatewayError('format-not-offered');

    const converted = format !== null && photo.media?.contentType !== 'image/jpeg';
    try {
      if (!converted && (await send(media, photo, photo.original, attached))) return;
    } catch (error) {
      if (!isKind(error, 'not-found')) throw error;
      reportChangedFile();
      throw notFound();
    }
    await renditions.substitute(media, content, {
      filename: photo.filename,
      attached,
      asJpeg: format !== null,
    });
  };
}
