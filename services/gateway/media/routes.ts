import type { IncomingMessage, ServerResponse } from 'node:http';
import proxyAddress from 'proxy-addr';
import { contentOf } from '../../media/versions.js';
import { proofOf } from '../../platform/http-transfer.js';
import { notFound } from '../http/failures.js';
import { parseId } from '../http/urls.js';
import type { Parts } from '../parts.js';
import { archiveRoute, readForm } from './archives.js';
import type { Delivery } from './delivery/delivery.js';
import { redirectDelivery } from './delivery/redirect.js';
import { withSmallFiles } from './delivery/small-files.js';
import { streamDelivery } from './delivery/stream.js';
import { accelDelivery } from './delivery/x-accel.js';
import { sendfileDelivery } from './delivery/x-sendfile.js';
import { originalRoute } from './originals.js';
import { renditionRoutes } from './renditions.js';
import { changedFileReporter } from './unreadable-originals.js';

/** Captures the preset, or else the kind of download; the id; a version of the shot; and the query. */
const MEDIA_ROUTE =
  /^\/(?:resized\/([\w-]+)|(original|video|export|export\/collection))\/(\d+)\/(?:versions\/([\da-f]{32})\/)?(?:\?(.*))?$/;

export interface MediaRoutes {
  /** Returns undefined, and does nothing, when the route is not one of these. */
  handle(request: IncomingMessage, response: ServerResponse, route: string): Promise<void> | undefined;
  /** Other origins that browsers are sent to for photos. */
  origins: string[];
}

function deliveryOf({ settings, cache, log }: Parts, stream: Delivery, proof: string): Delivery {
  switch (settings.GALLERY_DELIVERY) {
    case 'x-accel':
      return accelDelivery(stream, cache, proof, log);
    case 'x-sendfile':
      return sendfileDelivery(stream, settings.GALLERY_SENDFILE_PATHS, settings.GALLERY_SENDFILE_ENCODING);
    case 'redirect':
      return redirectDelivery(stream);
    case 'stream':
      return cache.origin.kind === 'folder' ? withSmallFiles(stream, cache.origin.path) : stream;
  }
}

function publicOrigins({ photos, cache }: Parts): string[] {
  return [
    ...new Set([photos, cache].flatMap(({ origin }) => (origin.kind === 's3' ? origin.publicOrigin : []))),
  ];
}

export function mediaRoutes(parts: Parts): MediaRoutes {
  const trusted = proxyAddress.compile(parts.settings.GALLERY_TRUSTED_PROXIES);
  const clientOf = (request: IncomingMessage): string => proxyAddress(request, trusted);
  const proof = proofOf(parts.internalToken);
  const stream = streamDelivery(proof, clientOf);
  const delivery = deliveryOf(parts, stream, proof);
  const mediaParts = { ...parts, delivery, stream, clientOf, reportChangedFile: changedFileReporter(parts) };
  const renditions = renditionRoutes(mediaParts);
  const original = originalRoute(mediaParts, renditions);
  const archive = archiveRoute(mediaParts);

  async function serve(request: IncomingMessage, response: ServerResponse, match: string[]): Promise<void> {
    const [, preset = '', kind, idText, version, query = ''] = match;
    const isArchive = kind?.startsWith('export');
    if (version && (isArchive || kind === 'video')) throw notFound();
    const { method } = request;
    if (method !== 'GET' && method !== 'HEAD' && !(method === 'POST' && kind === 'export')) {
      const allowed = kind === 'export' ? 'GET, HEAD, POST' : 'GET, HEAD';
      return void response.writeHead(405, { Allow: allowed, 'Content-Length': 0 }).end();
    }
    // The form is read before the viewer is identified. Otherwise a client could send it slowly, and be served
    // under rights that it has lost meanwhile.
    const fields = method === 'POST' ? `${query}&${await readForm(request)}` : query;
    const view = parts.identify.cached(request) ?? (await parts.identify.load(request));
    delivery.admit?.(request);
    const asked = parseId(idText);
    // The id of a photo that has become a version of another shot leads to that shot.
    const photo = isArchive ? undefined : view.photo(asked);
    const id = isArchive || photo ? asked : await view.currentId(asked);
    const media = { request, response, view, id, version, query: fields };
    if (kind === 'original') return original(media);
    if (isArchive) return archive(media, kind === 'export' ? 'album' : 'collection');
    if (kind === 'video') return renditions.video(media);
    return renditions.image(
      media,
      preset,
      version ? contentOf(await view.version(id, version)) : (photo ?? view.photo(id)),
    );
  }

  return {
    handle(request, response, route) {
      const match = MEDIA_ROUTE.exec(route);
      return match ? serve(request, response, match) : undefined;
    },
    origins: parts.settings.GALLERY_DELIVERY === 'redirect' ? publicOrigins(parts) : [],
  };
}
