import type { RenderRequestInit } from '../../generated/resizer.js';
import { isKind } from '../../platform/errors.js';
import { fullDisk } from '../../platform/full-disk.js';
import { closeSignal } from '../../platform/http-transfer.js';
import { substituteFor, substituteName } from '../../media/location/substitutes.js';
import type { Content } from '../../media/manifest.js';
import { contentVersionOf } from '../../media/originals.js';
import { type ImageFormat, type Preset, presetsOf, renditionKey, videoKey } from '../../media/renditions.js';
import { requestIdOf, withRequestId } from '../../platform/request-id.js';
import { RESIZER } from '../../platform/rpc/contracts.js';
import { Semaphore } from '../../platform/semaphore.js';
import { isArchivedRefusal } from '../../platform/storage/refusals.js';
import type { ObjectInfo } from '../../platform/storage/storage.js';
import { gatewayError } from '../error-codes.js';
import { notFound } from '../http/failures.js';
import { cachingHeaders, dispositionOf, type AnswerCaching } from './answer.js';
import { renditionCaching, revalidated } from './caching.js';
import { matchesEtag, needsFile } from './conditions.js';
import { formatsFor } from './formats.js';
import type { MediaParts, MediaRequest } from './media-request.js';
import { sendPlaceholder } from './placeholder.js';
import { respondWithFile } from './respond.js';
import { inColdStorage } from './unreadable-originals.js';

/** Under the 30 s after which many proxies give up. */
const RENDER_DEADLINE_MS = 25_000;
/** How often a rendition is made again when the cache is emptied between the render and the read. */
const ATTEMPTS = 16;

/** The content version of a video, or of a photo's motion clip. */
async function playableContent({ view, id }: MediaRequest): Promise<string | undefined> {
  const photo = view.photo(id);
  if (photo?.video) return photo.contentVersion;
  const [record] = await view.details([id]);
  return record && view.clipOf(record)?.contentVersion;
}

export interface RenditionRoutes {
  /** `photo` is what the view gave for the address. Not `async`, since promises slow a cached thumbnail. */
  image(media: MediaRequest, presetName: string, photo: Content | undefined): Promise<void> | undefined;
  video(media: MediaRequest): Promise<void>;
  /** Sends a full-size picture or the playable video, in place of an original with this name. */
  substitute(
    media: MediaRequest,
    content: Content,
    wish: { filename: string; attached: boolean; asJpeg: boolean },
  ): Promise<void>;
}

export function renditionRoutes({
  settings,
  peers,
  cache,
  delivery,
  clientOf,
  reportChangedFile,
}: MediaParts): RenditionRoutes {
  const presets = presetsOf(settings);
  const resizer = peers.client(RESIZER);
  const renders = new Semaphore('renders', { total: 1024, perClient: 512 });
  const seconds = settings.GALLERY_BROWSER_CACHE_SECONDS;

  async function render({ request, response }: MediaRequest, wanted: RenderRequestInit): Promise<void> {
    const options = { deadlineMs: RENDER_DEADLINE_MS, signal: closeSignal(response) };
    await renders
      .use(clientOf(request), () => resizer.Render(wanted, options))
      .catch((error: unknown) => {
        if (isArchivedRefusal(error)) throw error;
        if (isKind(error, 'not-found')) reportChangedFile();
        throw isKind(error, 'not-found', 'forbidden') ? notFound() : error;
      });
  }

  /** Sends a rendition from the cache, after having it made if it is not there. */
  async function send(
    media: MediaRequest,
    key: string,
    wanted: RenderRequestInit,
    labelOf: (info: ObjectInfo) => AnswerCaching,
  ): Promise<void> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const info = (await cache.stat(key)) ?? (await render(media, wanted).then(() => cache.stat(key)));
      if (!info) continue;
      try {
        return await respondWithFile(media, delivery, { role: 'cache', storage: cache, info }, labelOf(info));
      } catch (error) {
        if (!isKind(error, 'not-found') || media.response.headersSent) throw error;
      }
    }
    const cause = new Error('Check that the gateway and the resizer have the same cache and presets.');
    throw gatewayError('rendition-lost', { cause });
  }

  /** Sends the first of `formats` that the cache has, or else has the first one made. */
  function sendImage(
    media: MediaRequest,
    preset: Preset,
    photo: Content,
    [format, other]: [ImageFormat, ImageFormat?],
  ): Promise<void> | undefined {
    const { request, response, view, query, id: photoId } = media;
    const { contentVersion } = photo;
    const key = renditionKey(contentVersion, preset, format);
    const label = {
      contentType: `image/${format}`,
      etag: `"${key.slice(key.lastIndexOf('/') + 1)}"`,
      cacheControl: renditionCaching(view, query, contentVersion, seconds),
      vary: 'Accept',
    };

    if (matchesEtag(request.headers, label.etag))
      return void response.writeHead(304, cachingHeaders(label)).end();
    const lookFirst = (): Promise<void> =>
      withRequestId(requestIdOf(request), async () => {
        if (
          other &&
          !(await cache.stat(key)) &&
          (await cache.stat(renditionKey(contentVersion, preset, other)))
        )
          return sendImage(media, preset, photo, [other]);
        return send(media, key, { photoId, contentVersion, preset: preset.name, format }, () => label);
      }).catch((error: unknown) => {
        if (!isKind(error, 'unprocessable') && !isArchivedRefusal(error)) throw error;
        return sendPlaceholder(response, photo.video ? 'video' : 'image');
      });
    // Most renditions are in the cache, so a plain request is answered without asking whether this one is.
    const plain = request.method === 'GET' && !needsFile(request.headers);
    return plain && delivery.sendUnseen ? delivery.sendUnseen(media, key, label, lookFirst) : lookFirst();
  }

  return {
    image(media, presetName, photo) {
      const preset = presets.get(presetName);
      if (!photo || !preset) throw notFound();
      return sendImage(media, preset, photo, formatsFor(photo, preset, media.request.headers.accept));
    },

    async substitute(media, content, { filename, attached, asJpeg }) {
      const { contentVersion } = content;
      const { key, preset, format, contentType } = substituteFor(content, settings, asJpeg);
      try {
        await send(media, key, { photoId: media.id, contentVersion, preset, format }, (info) => ({
          contentType,
          etag: `"${contentVersionOf(key, info.version)}"`,
          cacheControl: revalidated(media.view),
          disposition: dispositionOf(attached ? 'attachment' : 'inline', substituteName(filename, key)),
        }));
      } catch (cause) {
        if (isArchivedRefusal(cause)) throw inColdStorage();
        if (isKind(cause, 'unprocessable')) throw gatewayError('not-convertible', { cause });
        throw isKind(cause, 'unavailable') ? gatewayError('download-not-ready', { cause }) : cause;
      }
    },

    async video(media) {
      const photoId = media.id;
      const contentVersion = await playableContent(media);
      if (!contentVersion) throw notFound();
      try {
        await send(media, videoKey(contentVersion), { photoId, contentVersion, format: 'mp4' }, (info) => ({
          contentType: 'video/mp4',
          // Two transcodes of one video can differ, and a player must never join ranges of both.
          etag: `"${contentVersionOf(contentVersion, info.version)}"`,
          cacheControl: renditionCaching(media.view, media.query, contentVersion, seconds),
        }));
      } catch (cause) {
        if (isArchivedRefusal(cause)) throw inColdStorage();
        // The resizer's reason is for the admin.
        if (isKind(cause, 'unprocessable')) {
          throw gatewayError('video-unplayable', { cause });
        }
        if (!isKind(cause, 'unavailable')) throw cause;
        throw fullDisk(cause) ?? gatewayError('video-not-ready', { cause });
      }
    },
  };
}
