// Takes the choice made in the language menu, and leads back to the page on which it was made.
import type { IncomingMessage } from 'node:http';
import express, { type Request, type Response, Router } from 'express';
import { LANGUAGES } from '../../i18n/catalogues.js';
import { LANGUAGE_COOKIE } from '../../i18n/translator.js';
import { gatewayError } from '../error-codes.js';
import type { Parts } from '../parts.js';
import { unlessAbandoned } from './bodies.js';
import { setCookie } from './cookies.js';
import type { Urls } from './urls.js';

/**
 * The menu posts to its page's own path, with this for a query. So it names no page: a 404 is the same at
 * every address, and a link's token is nowhere in its page.
 */
export const CHOOSE_LANGUAGE = '?choose-language';

/** Browsers keep no cookie longer. */
const REMEMBERED_MS = 400 * 24 * 3600_000;
const HERE = 'http://gallery.invalid';

const readForm = unlessAbandoned(express.urlencoded({ limit: '1kb', parameterLimit: 10 }));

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

/** It needs no viewer, so it also works on the page that says that the gallery is unavailable. */
export function languageChoice({ urls }: Parts): Router {
  function choose(request: Request, response: Response): void {
    const asked = (request.body as Record<string, unknown> | undefined)?.language;
    const language = LANGUAGES.find((each) => each === asked);
    if (!language) throw gatewayError('language-unknown');
    setCookie(response, urls, LANGUAGE_COOKIE, language, Date.now() + REMEMBERED_MS);
    response.redirect(303, pageChosenOn(request, urls));
  }

  return Router().use(
    (request, _response, next) => (choosesLanguage(request) ? next() : next('router')),
    readForm,
    choose,
  );
}
