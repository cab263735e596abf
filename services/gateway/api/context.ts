import { setMaxListeners } from 'node:events';
import type { Request, Response } from 'express';
import type { ActorInit, AdminServiceDefinition } from '../../generated/access.js';
import type { CatalogServiceDefinition } from '../../generated/catalog.js';
import { closeSignal } from '../../platform/http-transfer.js';
import type { CallOptions, Client } from '../../platform/rpc/client.js';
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

type Call = (request: object, options?: CallOptions) => Promise<unknown>;

function endingWith<D>(signal: AbortSignal, client: Client<D>): Client<D> {
  const calls = Object.entries(client as Record<string, Call>).map(([name, call]): [string, Call] => [
    name,
    (request, options) => call(request, { signal, ...options }),
  ]);
  return Object.fromEntries(calls) as Client<D>;
}

export function contextOf(parts: Parts, request: Request, response: Response): Context {
  // A change that waits on a stalled service must end with its request. Whoever gave up on it may since
  // have made another, which it would overwrite.
  const signal = closeSignal(response);
  setMaxListeners(0, signal);
  return {
    ...parts,
    request,
    response,
    view: viewOf(request),
    actor: actorOf(request),
    access: endingWith(signal, parts.peers.client(ADMIN)),
    catalog: endingWith(signal, parts.peers.client(CATALOG)),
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
