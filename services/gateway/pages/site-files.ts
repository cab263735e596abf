import { extname } from 'node:path';
import { Router } from 'express';
import type { Parts } from '../parts.js';

/** Private pages are not listed here: a crawler must fetch one to read its `noindex`. */
const NOT_FOR_CRAWLERS = [
  '/admin/',
  '/api/',
  '/auth/',
  '/export/',
  '/original/',
  '/timeline/',
  '/map/',
  '/search/',
  '/*?q=',
];

/** The owner's logo and style sheet, and robots.txt. They are the same for everyone. */
export function siteFileRoutes({ settings, urls }: Pick<Parts, 'settings' | 'urls'>): Router {
  const router = Router();
  for (const file of [settings.GALLERY_LOGO, settings.GALLERY_STYLESHEET]) {
    if (!file) continue;
    router.get(file.route, (_request, response) => {
      response.set('Cache-Control', 'public, max-age=31536000, immutable');
      response.type(extname(file.route)).send(file.bytes);
    });
  }
  const rules = NOT_FOR_CRAWLERS.map((route) => `Disallow: ${urls.to(route)}\n`).join('');
  return router.get('/robots.txt', (_request, response) => {
    response.type('text').send(`User-agent: *\n${rules}`);
  });
}
