// The visitors' side of mail: asking for a sign-in link, unsubscribing, and the language of their mails.
import { type Request, type RequestHandler, type Response, Router } from 'express';
import { LRUCache } from 'lru-cache';
import { chosenLanguage, translatorFor } from '../../i18n/translator.js';
import { isKind } from '../../platform/errors.js';
import { RECIPIENTS } from '../../platform/rpc/contracts.js';
import { formField, readForm } from '../auth/form.js';
import { choosesLanguage } from '../http/language-choice.js';
import { viewOf } from '../http/visits.js';
import type { Parts } from '../parts.js';
import { hasMail, mailOf } from './client.js';
import { EmailPage, EmailSentPage, UnsubscribedPage, UnsubscribePage } from './pages.js';

const MAX_ADDRESS_LENGTH = 254;
/** Nobody waits for these calls, so nothing else would bound them. */
const MAX_REQUESTS_IN_HAND = 100;

function askForLink(parts: Parts): RequestHandler {
  const { render, log } = parts;
  let inHand = 0;
  function pass(email: string, clientAddress: string | undefined, language: string): void {
    if (inHand >= MAX_REQUESTS_IN_HAND) return;
    inHand += 1;
    mailOf(parts)
      .RequestSignIn({ email, clientAddress, language })
      .catch((err: unknown) => log.warn({ err }, 'a request for a sign-in link was lost'))
      .finally(() => (inHand -= 1));
  }

  return (request, response) => {
    const email = formField(request, 'email').trim();
    if (email.length > MAX_ADDRESS_LENGTH || !/^[^\s@]+@[^\s@]+$/.test(email))
      return render(request, response.status(400), <EmailPage wrong />);
    const { ip } = request;
    // The address is looked up only once the answer has gone, so neither it nor its timing can depend on that.
    response.once('close', () => pass(email, ip, translatorFor(request).locale));
    render(request, response, <EmailSentPage />);
  };
}

/** Tells access in which language a user reads the pages, when this gateway has not just done so. */
function rememberLanguage({ peers, settings, log }: Parts): RequestHandler {
  const told = new LRUCache<string, string>({ max: 1000, ttl: 3_600_000 });
  return (request, _response, next) => {
    const { user, viewingAs } = viewOf(request).viewer;
    const chosen = chosenLanguage(request) !== undefined;
    const stated = chosen || /[a-z]{2}/i.test(request.headers['accept-language'] ?? '');
    if (!user || viewingAs || !stated || settings.GALLERY_LANGUAGE) return next();
    const language = translatorFor(request).locale;
    if (told.get(user) === `${language} ${chosen}`) return next();
    told.set(user, `${language} ${chosen}`);
    peers
      .client(RECIPIENTS)
      .RememberLanguage({ user, language, chosen })
      .catch((err: unknown) => log.warn({ err }, "a user's language was not stored"));
    next();
  };
}

export function mailRoutes(parts: Parts): Router {
  if (!hasMail(parts.settings)) return Router();
  return Router()
    .use(rememberLanguage(parts))
    .get('/auth/email', (request, response) => parts.render(request, response, <EmailPage />))
    .post('/auth/email', readForm, askForLink(parts));
}

/**
 * A mail provider posts here from its own site and without cookies (RFC 8058), so these routes come before the
 * check of the origin. The token is all the proof. Only POST acts, so mail scanners do no harm.
 */
export function unsubscribeRoutes(parts: Parts): Router {
  const { settings, render } = parts;
  if (!hasMail(settings)) return Router();

  async function unsubscribe(request: Request<{ token: string }>, response: Response): Promise<void> {
    try {
      await mailOf(parts).Unsubscribe({ token: request.params.token });
      render(request, response, <UnsubscribedPage done />);
    } catch (error) {
      if (!isKind(error, 'not-found')) throw error;
      render(request, response.status(404), <UnsubscribedPage done={false} />);
    }
  }

  return Router()
    .get('/unsubscribe/:token', (request, response) => render(request, response, <UnsubscribePage />))
    .post('/unsubscribe/:token', (request, response, next) =>
      choosesLanguage(request) ? next() : unsubscribe(request, response),
    );
}
