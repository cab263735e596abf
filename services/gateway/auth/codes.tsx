import { type Request, type Response, Router } from 'express';
import type { InspectSignInCodeRequestInit } from '../../generated/access.js';
import { isKind } from '../../platform/errors.js';
import { SIGN_IN_CODES } from '../../platform/rpc/contracts.js';
import { newToken } from '../../platform/secrets.js';
import { gatewayError } from '../error-codes.js';
import { failureOf } from '../http/failures.js';
import { languageChoiceKeepingQuery } from '../http/language-choice.js';
import { viewOf } from '../http/visits.js';
import type { Parts } from '../parts.js';
import { CODE_ROUTE } from './code-offers.js';
import { EnterCodePage, ShowCodePage, UseCodePage } from './code-pages.js';
import { formField, readForm } from './form.js';
import { replaceSession, sessionTokenOf } from './session-cookie.js';

function typedIn({ query: { code } }: Request): string {
  return typeof code === 'string' ? code.slice(0, 40) : '';
}

/** People type spaces and dashes, and a Japanese or Chinese keyboard gives wide digits. */
function codeIn(request: Request): string {
  return typedIn(request).normalize('NFKC').replace(/\D/g, '');
}

function askedBy(request: Request): InspectSignInCodeRequestInit {
  return { code: codeIn(request), sessionToken: sessionTokenOf(request), clientAddress: request.ip };
}

/** A code would carry the admin's own rights, on a page that names someone else. */
function refuseViewingAs(request: Request): void {
  if (viewOf(request).viewer.viewingAs) throw gatewayError('viewing-as');
}

/**
 * Sign-in codes take a sign-in from one browser to another. Only their own page has one in its address, so no
 * other address that a visitor passes on signs anyone in. Only POST uses one, so previews do no harm.
 */
export function codeRoutes(parts: Parts): Router {
  const { peers, urls, render } = parts;
  const codes = peers.client(SIGN_IN_CODES);

  async function create(request: Request, response: Response): Promise<void> {
    refuseViewingAs(request);
    const { code } = await codes.CreateSignInCode({ sessionToken: sessionTokenOf(request) });
    response.redirect(303, urls.to(CODE_ROUTE, { code }));
  }

  async function show(request: Request, response: Response): Promise<void> {
    if (!typedIn(request)) return render(request, response, <EnterCodePage />);
    const { user, madeHere } = await codes.InspectSignInCode(askedBy(request));
    if (!madeHere) return render(request, response, <UseCodePage user={user} nonce={newToken()} />);
    refuseViewingAs(request);
    render(request, response, <ShowCodePage code={codeIn(request)} />);
  }

  async function redeem(request: Request, response: Response): Promise<void> {
    const pageNonce = formField(request, 'nonce');
    const { session } = await codes.RedeemSignInCode({ ...askedBy(request), pageNonce });
    replaceSession(parts, response, session);
    response.redirect(303, urls.to('/'));
  }

  const orAskAgain = (answer: typeof show) => async (request: Request, response: Response) => {
    try {
      await answer(request, response);
    } catch (error) {
      if (!isKind(error, 'not-found', 'rate-limited')) throw error;
      const failure = failureOf(error);
      if (failure.status === 429) response.setHeader('Retry-After', '60');
      const page = <EnterCodePage failure={failure} typed={typedIn(request)} />;
      render(request, response.status(failure.status), page);
    }
  };

  return Router()
    .post('/auth/code', create)
    .get(CODE_ROUTE, orAskAgain(show))
    .post(CODE_ROUTE, readForm, languageChoiceKeepingQuery(urls, CODE_ROUTE), orAskAgain(redeem));
}
