import type { VNode } from 'preact';
import { isFullDisk } from '../../platform/full-disk.js';
import { CodeHint } from '../auth/code-offers.js';
import { OtherAccountLink } from '../auth/sign-in-pages.js';
import type { Failure } from '../http/failures.js';
import type { Translator } from '../../i18n/translator.js';
import { Notice } from './layout.js';
import { SignInLink } from './masthead.js';
import { usePage } from './render.js';

/** A heading, then what happened and what to do next. A 404 never repeats its cause, which could differ. */
function wording(failure: Failure, signedIn: boolean, t: Translator): [string, ...string[]] {
  if (isFullDisk(failure)) return [t('That did not work'), t.message(failure)];
  switch (failure.status) {
    case 404:
      return [
        t('This page is private, or does not exist'),
        signedIn
          ? t('Check the address, or ask the person who sent it to share it with you.')
          : t('If it was shared with you, sign in, or open the link that you were sent again.'),
      ];
    case 401:
      return [t('Please sign in'), t.message(failure)];
    case 403:
      return [t('This is not allowed'), t.message(failure)];
    case 429:
      return [t('Please wait a moment'), t.message(failure)];
    case 503:
      return [
        t('The gallery is unavailable for a moment'),
        t('Nothing is lost. Please try again in a minute.'),
      ];
    case 500:
      return [
        t('Something went wrong'),
        t('Please try again. If it keeps happening, tell the owner of the gallery.'),
      ];
    default:
      return [t('That did not work'), t.message(failure), t('Go back and try again.')];
  }
}

function FailurePage(failure: Failure): VNode {
  const { t, urls, view, request } = usePage();
  const [title, ...sentences] = wording(failure, Boolean(view?.viewer.user), t);
  const signIn = [401, 403, 404].includes(failure.status) && !view?.viewer.viewingAs;
  const retry = (failure.status >= 500 || failure.status === 429) && request.method === 'GET';
  return (
    <Notice title={title}>
      {sentences.map((sentence) => (
        <p>{sentence}</p>
      ))}
      <div class="actions">
        {signIn && (view?.viewer.oidc ? <OtherAccountLink /> : <SignInLink primary={!view?.viewer.user} />)}
        {retry && (
          <a class="button primary" href="">
            {t('Try again')}
          </a>
        )}
        <a class="button" href={urls.to('/')}>
          {t('Go to the albums')}
        </a>
      </div>
      {signIn && !view?.viewer.user && <CodeHint />}
    </Notice>
  );
}

export function failurePage(failure: Failure): VNode {
  return <FailurePage {...failure} />;
}
