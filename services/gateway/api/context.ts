import type { Request, Response } from 'express';
import type { ActorInit, AdminServiceDefinition } from '../../generated/access.js';
import type { CatalogServiceDefinition } from '../../generated/catalog.js';
import type { Client } from '../../platform/rpc/client.js';
import { ADMIN, CATALOG } from '../../platform/rpc/contracts.js';
import { notFound } from '../http/failures.js';
import { actorOf, viewOf } from '../http/visits.js';
import type { Parts } from '../parts.js';
import type { View, VisibleAlbum, VisiblePhoto } from '../view/view.js';

/** What an operation works with: the gateway's parts, and who is asking. */
export interface Context extends Parts {
  request: Request;
  response: Response;
  view: View;
  actor: ActorInit;
  access: Client<AdminServiceDefinition>;
  catalog: Client<CatalogServiceDefinition>;
}

export function contextOf(parts: Parts, request: Request, response: Response): Context {
  return {
    ...parts,
    request,
    response,
    view: viewOf(request),
    actor: actorOf(request),
    access: parts.peers.client(ADMIN),
    catalog: parts.peers.client(CATALOG),
  };
}

export function found<T>(thing: T | null | undefined): T {
  if (thing === null || thing === undefined) throw notFound();
  return thing;
}

export function albumOf({ view }: Context, id: number): VisibleAlbum {
  return found(view.album(id));
}

export function photoOf({ view }: Context, id: number): VisiblePhoto {
  return found(view.photo(id));
}

/** The whole address of a sign-in link or share link. */
export function linkUrl({ urls, request }: Context, token: string): string {
  return urls.origin(request) + urls.link(token);
}
