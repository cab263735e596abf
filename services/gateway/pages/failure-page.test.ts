import { platformError } from '../../platform/error-codes.js';
import { loadSettings } from '../../platform/settings/load.js';
import { gatewayError } from '../error-codes.js';
import { failureOf } from '../http/failures.js';
import { Urls } from '../http/urls.js';
import { failurePage } from './failure-page.js';
import { htmlOf, pageOf } from './render.js';
import { pageSettings } from './settings.js';

/** As when access cannot be reached: the viewer is not known. */
function shown(failure, variables = {}, cookie = '') {
  const request = { method: 'GET', headers: { 'accept-language': 'en', cookie } };
  const page = pageOf(request, loadSettings(pageSettings, variables), new Urls(undefined));
  return htmlOf(page, failurePage(failure));
}

test('an unavailable gallery says what to do', () => {
  expect(shown({ status: 503, message: 'Access is down.' })).toMatch(
    /unavailable for a moment.*in a minute.*Try again/,
  );
});

test('a full disk says that it is full', () => {
  expect(shown(failureOf(platformError('disk-full')))).toContain('The disk is full.');
});

test('a 404 never tells its cause', () => {
  expect(shown({ status: 404, message: 'The original has gone.' })).toBe(
    shown({ status: 404, message: 'No.' }),
  );
});

test("GALLERY_LANGUAGE wins over the browser's, also for the sentence of an error", () => {
  const html = shown(failureOf(gatewayError('sign-in-needed')), { GALLERY_LANGUAGE: 'fr' });
  expect(html).toMatch(/<html lang="fr">.*Connectez-vous d’abord/);
});

test('GALLERY_LANGUAGE wins over a choice too, and takes the language menu away', () => {
  const failure = { status: 404 };
  expect(shown(failure, {}, 'vitrine_language=fr')).toMatch(/<html lang="fr">.*choose-language/);
  const fixed = shown(failure, { GALLERY_LANGUAGE: 'en' }, 'vitrine_language=fr');
  expect(fixed).toContain('<html lang="en">');
  expect(fixed).not.toContain('choose-language');
});
