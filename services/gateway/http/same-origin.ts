import type { IncomingMessage } from 'node:http';
import type { RequestHandler } from 'express';
import { gatewayError } from '../error-codes.js';
import type { Urls } from './urls.js';
import { changesSomething } from './visits.js';

function fromAnotherSite(request: IncomingMessage, urls: Urls): boolean {
  const { origin, host, 'sec-fetch-site': site } = request.headers;
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return true;
  if (origin === undefined || origin === urls.origin(request)) return false;
  return !URL.canParse(origin) || new URL(origin).host !== host;
}

/** Refuses a change that another site's page asked for. Programs send neither header, and pass. */
export function sameOriginOnly(urls: Urls): RequestHandler {
  return (request, _response, next) => {
    if (changesSomething(request) && fromAnotherSite(request, urls)) {
      throw gatewayError('cross-site-request');
    }
    next();
  };
}
