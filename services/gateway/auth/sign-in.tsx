import { type Request, type Response, Router } from 'express';
import { GalleryError } from '../../platform/errors.js';
import { ACCESS } from '../../platform/rpc/contracts.js';
import { gatewayError } from '../error-codes.js';
import { failureOf, notFound } from '../http/failures.js';
import type { Parts } from '../parts.js';
import { keepAttempt, newAttempt, takeAttempt } from './attempts.js';
import { askedFor, nextPath } from './next-path.js';
import type { Provider } from './provider.js';
import { replaceSession, sessionTokenOf } from './session-cookie.js';
import { LinksOnlyPage, SignedOutPage, SignInFailedPage } from './sign-in-pages.js';
import type { AuthSettings } from './settings.js';

/** A gallery without OIDC never loads its library. */
async function loadProvider(settings: AuthSettings): Promise<Provider | undefined> {
  const { GALLERY_OIDC_ISSUER: issuer, GALLERY_OIDC_CLIENT_ID: clientId } = settings;
  return issuer && clientId
    ? (await import('./provider.js')).createProvider(issuer, clientId, settings)
    : undefined;
}

/** Signing in through the OIDC provider, and signing out of any session. */
export function signInRoutes(parts: Parts): Router {
  const { settings, peers, urls, render, log } = parts;
  const access = peers.client(ACCESS);
  const loading = loadProvider(settings);
  const addressOf = (request: Request, route: string): string => urls.origin(request) + urls.to(route);

  function showFailure(request: Request, response: Response, err: unknown, next: string): void {
    if (!(err instanceof GalleryError)) throw err;
    log.warn({ err }, 'sign-in failed');
    const failure = failureOf(err);
    render(request, response.status(failure.status), <SignInFailedPage failure={failure} next={next} />);
  }

  async function login(request: Request, response: Response): Promise<void> {
    const provider = await loading;
    if (!provider) return render(request, response, <LinksOnlyPage />);
    const attempt = newAttempt(nextPath(askedFor(request, urls), urls));
    try {
      const otherAccount = request.query.account === 'other';
      const url = await provider.signInUrl(attempt, addressOf(request, '/auth/callback'), otherAccount);
      keepAttempt(response, urls, attempt);
      response.redirect(url.href);
    } catch (error) {
      showFailure(request, response, error, attempt.next);
    }
  }

  async function callback(request: Request, response: Response): Promise<void> {
    const provider = await loading;
    if (!provider) throw notFound();
    const attempt = takeAttempt(request, response, urls);
    const next = nextPath(attempt?.next, urls);
    try {
      const cameBackTo = URL.parse(addressOf(request, '/auth/callback') + request.url.replace(/^[^?]*/, ''));
      if (!attempt || !cameBackTo) throw gatewayError('sign-in-state-unknown');
      const vouched = await provider.finish(attempt, cameBackTo);
      const { session } = await access.SignInWithOidc({ ...vouched, sessionToken: sessionTokenOf(request) });
      replaceSession(parts, response, session);
      response.redirect(303, next);
    } catch (error) {
      showFailure(request, response, error, next);
    }
  }

  async function logout(request: Request, response: Response): Promise<void> {
    const { idToken } = await access.SignOut({ sessionToken: sessionTokenOf(request) });
    replaceSession(parts, response, null);
    response.setHeader('Clear-Site-Data', '"cache"');
    const provider = idToken ? await loading : undefined;
    const providerUrl = await provider
      ?.signOutUrl(idToken, addressOf(request, '/'))
      .catch((err: unknown) => void log.warn({ err }, 'signed out here, but not at the provider'));
    if (!providerUrl) return response.redirect(303, urls.to('/'));
    // The CSP's form-action also covers redirects after a form, but not a page that moves on by itself.
    response.setHeader('Refresh', `0; url=${providerUrl.href}`);
    render(request, response, <SignedOutPage providerUrl={providerUrl.href} />);
  }

  return Router().get('/auth/login', login).get('/auth/callback', callback).post('/auth/logout', logout);
}
