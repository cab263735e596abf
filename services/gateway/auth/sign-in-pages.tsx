import type { VNode } from 'preact';
import { isFullDisk } from '../../platform/full-disk.js';
import type { Failure } from '../http/failures.js';
import type { Translator } from '../../i18n/translator.js';
import { hasMail } from '../mailing/client.js';
import { EmailOffer, EmailPage } from '../mailing/pages.js';
import { Notice } from '../pages/layout.js';
import { usePage } from '../pages/render.js';
import { CodeHint } from './code-offers.js';

export function LinksOnlyPage(): VNode {
  const { t, urls, settings } = usePage();
  const otherWays = (
    <>
      <CodeHint />
      <p>
        {t('If the gallery is yours, this command prints one:')} <code>vitrine link admin</code>
      </p>
      <p>
        <a href={urls.to('/')}>{t('Go to the gallery')}</a>
      </p>
    </>
  );
  if (hasMail(settings)) return <EmailPage>{otherWays}</EmailPage>;
  return (
    <Notice title={t('Sign in with your link')}>
      <p>{t('This gallery has no passwords. Open the link that its owner sent you, in this browser.')}</p>
      <p>{t('If you have none, or yours no longer works, ask the owner for a new one.')}</p>
      {otherWays}
    </Notice>
  );
}

function reasonFor(failure: Failure, t: Translator): string {
  const { status } = failure;
  if (status === 403 || status === 429 || isFullDisk(failure)) return t.message(failure);
  return status >= 500
    ? t('Signing in is not possible just now. Try again in a few minutes.')
    : t('The sign-in was cancelled, took too long, or began in another browser.');
}

/** The provider would otherwise sign the same account in again, without asking. */
export function OtherAccountLink({ next }: { next?: string }): VNode {
  const { t, urls } = usePage();
  return (
    <a class="button" href={urls.to('/auth/login', { next, account: 'other' })}>
      {t('Use another account')}
    </a>
  );
}

export function SignInFailedPage({ failure, next }: { failure: Failure; next: string }): VNode {
  const { t, urls } = usePage();
  return (
    <Notice title={t('Signing in did not work')}>
      <p>{reasonFor(failure, t)}</p>
      <div class="actions">
        <a class="button primary" href={urls.to('/auth/login', { next })}>
          {t('Try again')}
        </a>
        {failure.status < 429 && <OtherAccountLink next={next} />}
      </div>
      <EmailOffer />
      <p>
        <a href={urls.to('/')}>{t('Go to the gallery')}</a>
      </p>
    </Notice>
  );
}

export function SignedOutPage({ providerUrl }: { providerUrl: string }): VNode {
  const { t } = usePage();
  return (
    <Notice title={t('You are signed out')}>
      <p>
        <a class="button primary" href={providerUrl}>
          {t('Sign out of your sign-in provider too')}
        </a>
      </p>
    </Notice>
  );
}
