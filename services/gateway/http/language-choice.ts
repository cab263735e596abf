// Takes the choice made in the language menu, and leads back to the page on which it was made.
import type { IncomingMessage } from 'node:http';
import { type Request, type RequestHandler, type Response, Router } from 'express';
import { LANGUAGES } from '../../i18n/catalogues.js';
import { LANGUAGE_COOKIE } from '../../i18n/translator.js';
import { formField, readForm } from '../auth/form.js';
import { gatewayError } from '../error-codes.js';
import type { Parts } from '../parts.js';
import { setCookie } from './cookies.js';
import { queryOf, type Urls } from './urls.js';

/**
 * The menu posts to its page's own path, with this for a query. So it names no page: a 404 is the same at
 * every address, and a link's token is nowhere in its page.
 */
export const CHOOSE_LANGUAGE = '?choose-language';

/** Browsers keep no cookie longer. */
const REMEMBERED_MS = 400 * 24 * 3600_000;
const HERE = 'http://gallery.invalid';

export function choosesLanguage({ method, url = '' }: IncomingMessage): boolean {
  return method === 'POST' && url.endsWith(CHOOSE_LANGUAGE);
}

/** The path is the request's. Only the Referer still has the page's query. */
function pageChosenOn(request: Request, urls: Urls): string {
  const page = URL.parse(urls.to(request.url), HERE);
  // To a browser, a path that begins with two slashes is another site.
  if (page?.origin !== HERE || page.pathname.startsWith('//')) return urls.to('/');
  const from = URL.parse(request.headers.referer ?? '');
  return page.pathname + (from?.pathname === page.pathname ? from.search : '');
}

function choose(request: Request, response: Response, urls: Urls, backTo: string): void {
  const asked = formField(request, 'language');
  if (!LANGUAGES.includes(asked)) throw gatewayError('language-unknown');
  setCookie(response, urls, LANGUAGE_COOKIE, asked, Date.now() + REMEMBERED_MS);
  response.redirect(303, backTo);
}

/** It needs no viewer, so it also works on the page that says that the gallery is unavailable. */
export function languageChoice({ urls }: Parts): Router {
  return Router().use(
    (request, _response, next) => (choosesLanguage(request) ? next() : next('router')),
    readForm,
    (request, response) => choose(request, response, urls, pageChosenOn(request, urls)),
  );
}

/**
 * For a page whose query is a secret, which no Referer tells. There the menu posts to the page's whole address,
 * as the page's own form does. That goes on to the next handler.
 */
export function languageChoiceKeepingQuery(urls: Urls, route: string): RequestHandler {
  return (request, response, next) => {
    if (!formField(request, 'language')) return next();
    choose(request, response, urls, `${urls.to(route)}?${queryOf(request)}`);
  };
}
