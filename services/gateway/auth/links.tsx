import { type Request, type Response, Router } from 'express';
import type { RedeemLinkResponse } from '../../generated/access.js';
import { isKind } from '../../platform/errors.js';
import { closeSignal } from '../../platform/http-transfer.js';
import { ACCESS } from '../../platform/rpc/contracts.js';
import { newToken } from '../../platform/secrets.js';
import { failureOf } from '../http/failures.js';
import type { Parts } from '../parts.js';
import { formField, readForm } from './form.js';
import { DeadLinkPage, ShareLinkPage, SignInLinkPage } from './link-pages.js';
import { replaceSession, sessionTokenOf } from './session-cookie.js';

type LinkRequest = Request<{ token: string }>;

/** A password waits in a queue for its turn to be hashed. */
const REDEEM_DEADLINE_MS = 25_000;

/** Sign-in links and share links. Only POST uses one, so mail scanners and chat previews do no harm. */
export function linkRoutes(parts: Parts): Router {
  const { peers, urls, render } = parts;
  const access = peers.client(ACCESS);

  async function show(request: LinkRequest, response: Response): Promise<void> {
    const { token } = request.params;
    const { user, needsPassword } = await access.InspectLink({
      token,
      sessionToken: sessionTokenOf(request),
    });
    const page = user ? (
      <SignInLinkPage user={user} nonce={newToken()} />
    ) : (
      <ShareLinkPage needsPassword={needsPassword} />
    );
    render(request, response, page);
  }

  /** A link to one album or one collection opens on it. */
  async function firstPage({ session, albumIds, collectionIds }: RedeemLinkResponse): Promise<string> {
    const [[albumId], [collectionId = 0]] = [albumIds, collectionIds];
    if (albumIds.length + collectionIds.length !== 1) return urls.to('/');
    if (albumId) return urls.album(albumId);
    // All that is in a collection may be closed to its link.
    const view = await parts.views.of({ sessionToken: session?.token });
    return view.collection(collectionId) ? urls.collection(collectionId) : urls.to('/');
  }

  async function open(request: LinkRequest, response: Response): Promise<void> {
    const password = formField(request, 'password');
    try {
      const redeemed = await access.RedeemLink(
        {
          token: request.params.token,
          password,
          pageNonce: formField(request, 'nonce'),
          sessionToken: sessionTokenOf(request),
          clientAddress: request.ip,
        },
        { deadlineMs: REDEEM_DEADLINE_MS, signal: closeSignal(response) },
      );
      replaceSession(parts, response, redeemed.session);
      response.redirect(303, await firstPage(redeemed));
    } catch (error) {
      const tooMany = password !== '' && isKind(error, 'rate-limited');
      if (!tooMany && !isKind(error, 'unauthenticated')) throw error;
      response.status(failureOf(error).status);
      if (tooMany) response.setHeader('Retry-After', '60');
      render(request, response, <ShareLinkPage needsPassword fault={tooMany ? 'too-many' : 'wrong'} />);
    }
  }

  const orDeadLink = (answer: typeof show) => async (request: LinkRequest, response: Response) => {
    try {
      await answer(request, response);
    } catch (error) {
      if (!isKind(error, 'not-found')) throw error;
      render(request, response.status(404), <DeadLinkPage />);
    }
  };

  return Router().get('/link/:token', orDeadLink(show)).post('/link/:token', readForm, orDeadLink(open));
}
