import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import express, { type ErrorRequestHandler, type Express } from 'express';
import { requestIdOf, withRequestId } from '../platform/request-id.js';
import { adminRoutes } from './admin/routes.js';
import { apiRoutes } from './api/routes.js';
import { authRoutes } from './auth/routes.js';
import { assetRoutes } from './http/assets.js';
import { createFail, type Fail, notFound, showProblem } from './http/failures.js';
import { choosesLanguage, languageChoice } from './http/language-choice.js';
import { observe } from './http/observe.js';
import { sameOriginOnly } from './http/same-origin.js';
import { createSecurityHeaders } from './http/security-headers.js';
import { identifyViewer } from './http/visits.js';
import { mailRoutes, unsubscribeRoutes } from './mailing/routes.js';
import { mediaRoutes } from './media/routes.js';
import { failurePage } from './pages/failure-page.js';
import { pageRoutes } from './pages/routes.js';
import type { Parts } from './parts.js';

/** The routes that are redirected when they are typed without their last slash. */
const LACKS_SLASH =
  /^(\/(?:latest|admin|collections|timeline|map|(?:year|album|collection|export\/collection|photo|original|export|video|resized\/[\w-]+)\/\d+))(\?.*)?$/;

function failWith(fail: Fail): ErrorRequestHandler {
  return (error, request, response, _next) => fail(request, response, error);
}

function createApp(parts: Parts, failWithPage: Fail): Express {
  const { settings, urls, views, identify, log } = parts;
  const app = express();
  app.disable('x-powered-by').disable('etag').set('trust proxy', settings.GALLERY_TRUSTED_PROXIES);
  app.use(assetRoutes(), unsubscribeRoutes(parts));
  app.use(sameOriginOnly(urls), languageChoice(parts), identifyViewer(identify, views));
  app.use('/api/v1', apiRoutes(parts));
  app.use('/admin', adminRoutes(parts));
  app.use(mailRoutes(parts), authRoutes(parts), pageRoutes(parts));
  app.use(() => {
    throw notFound();
  });
  app.use('/api', failWith(createFail(showProblem, log)));
  app.use(failWith(failWithPage));
  return app;
}

/** Gets every request. Media routes skip Express, which would cost a thumbnail two thirds of its speed. */
export function createListener(parts: Parts, health: RequestListener): RequestListener {
  const { urls, render, log } = parts;
  const media = mediaRoutes(parts);
  const secure = createSecurityHeaders(urls, media.origins);
  const fail = createFail((request, response, failure) => {
    secure(request, response);
    render(request, response, failurePage(failure));
  }, log);
  const app = createApp(parts, fail);

  function answer(request: IncomingMessage, response: ServerResponse, route: string | undefined): void {
    if (route === undefined) {
      const [path, ...query] = (request.url ?? '').split('?');
      if (path !== urls.base) return fail(request, response, notFound());
      return void response.writeHead(301, { Location: [urls.to('/'), ...query].join('?') }).end();
    }
    const serving = !choosesLanguage(request) && media.handle(request, response, route);
    if (serving) return void serving.catch((error: unknown) => fail(request, response, error));
    if (LACKS_SLASH.test(route)) {
      return void response.writeHead(301, { Location: urls.to(route.replace(LACKS_SLASH, '$1/$2')) }).end();
    }
    secure(request, response);
    response.setHeader('Cache-Control', 'private, no-store');
    request.url = route;
    app(request, response);
  }

  return (request, response) => {
    const target = request.url ?? '';
    const route = urls.routeOf(target);
    if (/^\/(healthz|readyz)$/.test(route ?? target)) return health(request, response);

    observe(request, response, route ?? '', log);
    // A rendition needs the request's id only if it has to be made, and takes it up then.
    if (route?.startsWith('/resized/')) return answer(request, response, route);
    void withRequestId(requestIdOf(request), () => {
      answer(request, response, route);
      return new Promise((resolve) => response.once('close', resolve));
    });
  };
}
