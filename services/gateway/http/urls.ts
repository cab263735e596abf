import type { IncomingMessage } from 'node:http';
import { MAX_ID } from '../../platform/ids.js';

/** Makes every address of the gallery, so that all follow the path in GALLERY_URL. */
export class Urls {
  /** Empty, or a path such as `/gallery`. */
  readonly base: string;
  readonly secure: boolean;
  readonly #origin: string | undefined;

  constructor(publicUrl: URL | undefined) {
    this.base = publicUrl?.pathname.replace(/\/+$/, '') ?? '';
    this.secure = publicUrl?.protocol === 'https:';
    this.#origin = publicUrl?.origin;
  }

  /** The path of a route such as `/admin/users/`. Empty and undefined query values are left out. */
  to(route: string, query?: Record<string, string | number | undefined>): string {
    if (!query) return this.base + route;
    const pairs = Object.entries(query).flatMap(([name, value = '']) =>
      value === '' ? [] : [[name, String(value)]],
    );
    return this.base + route + (pairs.length > 0 ? `?${new URLSearchParams(pairs).toString()}` : '');
  }

  album(id: number): string {
    return this.to(`/album/${id}/`);
  }

  collections(): string {
    return this.to('/collections/');
  }

  collection(id: number): string {
    return this.to(`/collection/${id}/`);
  }

  photo(id: number): string {
    return this.to(`/photo/${id}/`);
  }

  original(id: number): string {
    return this.to(`/original/${id}/`);
  }

  archive(albumId: number): string {
    return this.to(`/export/${albumId}/`);
  }

  collectionArchive(id: number): string {
    return this.to(`/export/collection/${id}/`);
  }

  /** `v` makes a browser fetch a replaced photo again. */
  rendition(preset: string, id: number, contentVersion: string): string {
    return this.to(`/resized/${preset}/${id}/?v=${contentVersion.slice(0, 8)}`);
  }

  /** For admins: the original of one version of a shot, or with a preset its rendition. */
  version(id: number, contentVersion: string, preset?: string): string {
    return this.to(`/${preset ? `resized/${preset}` : 'original'}/${id}/versions/${contentVersion}/`);
  }

  /** The playable rendition of a video or of a motion clip. */
  video(id: number, contentVersion: string): string {
    return this.to(`/video/${id}/?v=${contentVersion.slice(0, 8)}`);
  }

  /** A sign-in link or a share link. */
  link(token: string): string {
    return this.to(`/link/${token}`);
  }

  /** That of GALLERY_URL, or without it the one that this request was sent to. */
  origin(request: IncomingMessage): string {
    return this.#origin ?? `http://${request.headers.host ?? 'localhost'}`;
  }

  /** A request's path and query without the base, or undefined when it is outside the gallery. */
  routeOf(target: string): string | undefined {
    return target.startsWith(`${this.base}/`) ? target.slice(this.base.length) : undefined;
  }
}

/** An id in a path. Any other text gives 0, which names nothing. */
export function parseId(text: unknown): number {
  return typeof text === 'string' && /^\d{1,10}$/.test(text) && Number(text) <= MAX_ID ? Number(text) : 0;
}

/** Without its `?`. */
export function queryOf({ url = '' }: IncomingMessage): string {
  return /\?(.*)/s.exec(url)?.[1] ?? '';
}
