import type { RequestHandler } from 'express';
import type { Urls } from '../http/urls.js';
import { withQuery } from './addresses.js';

/**
 * A page that answers a form, such as one with a new link, has its script put a screen's address in the bar,
 * with `?answered`. On a reload WebKit posts the form again, to that address, where it would make a second link
 * or pass for the screen's own form. So whatever is sent to such an address only leads to the screen.
 */
export function ignoreRepeatedForms(urls: Urls): RequestHandler {
  return (request, response, next) => {
    if (request.query.answered === undefined) return next();
    response.redirect(303, urls.to(withQuery(`/admin${request.url}`, { answered: undefined })));
  };
}
