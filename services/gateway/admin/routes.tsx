import express, { type RequestHandler, Router } from 'express';
import type { VNode } from 'preact';
import { useAdminLanguage } from '../../i18n/translator.js';
import { type Context, contextOf } from '../api/context.js';
import { MAX_BODY_BYTES } from '../api/limits.js';
import { loadWaiting } from '../api/waiting.js';
import { unlessAbandoned } from '../http/bodies.js';
import { failureOf } from '../http/failures.js';
import { queryOf } from '../http/urls.js';
import { changesSomething, requirePermission, viewOf } from '../http/visits.js';
import type { Parts } from '../parts.js';
import { ignoreRepeatedForms } from './answered.js';
import { Form } from './form.js';
import { Refusal, translatorOf } from './parts/dialogue.js';
import { WaitingCount } from './parts/frame.js';
import { type AdminRoute, isRefusal } from './route.js';
import { ViewingAsPage } from './screens/view-as.js';
import { ADMIN_ROUTES } from './table.js';

const readForm = unlessAbandoned(
  express.text({ type: 'application/x-www-form-urlencoded', limit: MAX_BODY_BYTES }),
);

async function showPage(context: Context, page: VNode): Promise<void> {
  const { view, render, request, response } = context;
  const waiting = view.can('admin') ? (await loadWaiting(context)).all.length : 0;
  render(request, response, <WaitingCount.Provider value={waiting}>{page}</WaitingCount.Provider>);
}

function answerWith(route: AdminRoute, parts: Parts): RequestHandler {
  return async (request, response) => {
    useAdminLanguage(request);
    const fields: unknown = route.method === 'GET' ? queryOf(request) : request.body;
    const form = new Form(typeof fields === 'string' ? fields : '');
    const context = contextOf(parts, request, response);
    try {
      const outcome = await route.handle(context, form);
      if (typeof outcome === 'string') response.redirect(303, parts.urls.to(outcome));
      else await showPage(context, outcome);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      response.status(failureOf(error).status);
      const reason = translatorOf(context).message(error);
      await showPage(context, <Refusal reason={reason} back={form.back('/admin/')} />);
    }
  };
}

/** The view taken may be that of someone who is refused every admin page, so each offers the way back. */
function offerTheWayBack({ render }: Parts): RequestHandler {
  return (request, response, next) => {
    const view = viewOf(request);
    const atHome = request.path === '/';
    if (!view.viewer.viewingAs || changesSomething(request) || (view.can('admin') && !atHome)) return next();
    useAdminLanguage(request);
    render(request, response.status(atHome ? 200 : 403), <ViewingAsPage />);
  };
}

export function adminRoutes(parts: Parts): Router {
  const router = Router().use(ignoreRepeatedForms(parts.urls), offerTheWayBack(parts));
  for (const route of ADMIN_ROUTES) {
    const guard = route.permission === 'anyone' ? [] : [requirePermission(route.permission)];
    if (route.method === 'GET') router.get(route.path, guard, answerWith(route, parts));
    else router.post(route.path, guard, readForm, answerWith(route, parts));
  }
  return router;
}
