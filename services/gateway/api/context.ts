import { setMaxListeners } from 'node:events';
import type { Request, Response } from 'express';
import type { ActorInit, AdminServiceDefinition, ReviewServiceDefinition } from '../../generated/access.js';
import type { CatalogServiceDefinition, CollectionServiceDefinition } from '../../generated/catalog.js';
import { closeSignal } from '../../platform/http-transfer.js';
import type { CallOptions, Client } from '../../platform/rpc/peers.js';
import { ADMIN, CATALOG, COLLECTIONS, REVIEW } from '../../platform/rpc/contracts.js';
import { notFound } from '../http/failures.js';
import { actorOf, viewOf } from '../http/visits.js';
import type { Parts } from '../parts.js';
import type { View, VisibleAlbum, VisiblePhoto } from '../view/view.js';
import type { VisibleCollection } from '../view/visible-tree.js';

/** What an operation works with: the gateway's parts, and who is asking. */
export interface Context extends Parts {
  request: Request;
  response: Response;
  view: View;
  actor: ActorInit;
  access: Client<AdminServiceDefinition>;
  reviews: Client<ReviewServiceDefinition>;
  catalog: Client<CatalogServiceDefinition>;
  collections: Client<CollectionServiceDefinition>;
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
    reviews: endingWith(signal, parts.peers.client(REVIEW)),
    catalog: endingWith(signal, parts.peers.client(CATALOG)),
    collections: endingWith(signal, parts.peers.client(COLLECTIONS)),
  };
}

/** Makes `load` run once for a request, however many parts of a page ask for it. */
export function oncePerRequest<T>(load: (context: Context) => Promise<T>): (context: Context) => Promise<T> {
  const loaded = new WeakMap<Context, Promise<T>>();
  return (context) => {
    const answer = loaded.get(context) ?? load(context);
    loaded.set(context, answer);
    return answer;
  };
}

export function found<T>(thing: T | null | undefined): T {
  if (thing === null || thing === undefined) throw notFound();
  return thing;
}

export function albumOf({ view }: Context, id: number): VisibleAlbum {
  return found(view.album(id));
}

export function collectionOf({ view }: Context, id: number): VisibleCollection {
  return found(view.collection(id));
}

export function photoOf({ view }: Context, id: number): VisiblePhoto {
  return found(view.photo(id));
}

/** The whole address of a sign-in link or share link. */
export function linkUrl({ urls, request }: Context, token: string): string {
  return urls.origin(request) + urls.link(token);
}
