import type { IncomingMessage, ServerResponse } from 'node:http';
import helmet from 'helmet';
import type { Urls } from './urls.js';

/** These addresses must never go out in a Referer, from an error page either. */
const HOLDS_A_SECRET = /\/(link\/|auth\/callback)/i;

export type SetHeaders = (request: IncomingMessage, response: ServerResponse) => void;

/** The headers of pages and API answers. No inline script or style runs, and nothing loads from elsewhere. */
export function createSecurityHeaders(urls: Urls, mediaOrigins: readonly string[]): SetHeaders {
  const apply = helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: ["'self'"],
        styleSrc: ["'self'"],
        fontSrc: ["'self'"],
        manifestSrc: ["'self'"],
        connectSrc: ["'self'"],
        imgSrc: ["'self'", 'data:', ...mediaOrigins],
        mediaSrc: ["'self'", ...mediaOrigins],
        formAction: ["'self'"],
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
      },
    },
    // Under `no-referrer` a browser posts forms with `Origin: null`, which the origin check refuses.
    referrerPolicy: { policy: 'same-origin' },
    strictTransportSecurity: urls.secure && { includeSubDomains: false },
    xFrameOptions: { action: 'deny' },
  });
  return (request, response) => {
    apply(request, response, () => undefined);
    if (HOLDS_A_SECRET.test(request.url ?? '')) response.setHeader('Referrer-Policy', 'strict-origin');
  };
}

/** Lets the page of this one response show images from these origins too. */
export function allowImagesFrom(response: ServerResponse, origins: readonly string[]): void {
  const policy = String(response.getHeader('Content-Security-Policy'));
  response.setHeader(
    'Content-Security-Policy',
    policy.replace('img-src', () => ['img-src', ...origins].join(' ')),
  );
}
