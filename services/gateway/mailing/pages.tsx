import type { ComponentChildren, VNode } from 'preact';
import { Notice } from '../pages/layout.js';
import { usePage } from '../pages/render.js';
import { hasMail } from './client.js';

/** Asks for a sign-in link. It is nothing in a gallery without mail. */
export function EmailForm({ wrong = false }: { wrong?: boolean }): VNode | null {
  const { t, urls, settings } = usePage();
  if (!hasMail(settings)) return null;
  return (
    <form method="post" action={urls.to('/auth/email')}>
      <label>
        {t('Your e-mail address')}
        <input
          name="email"
          type="email"
          autocomplete="email"
          required
          aria-invalid={wrong}
          aria-describedby={wrong ? 'email-fault' : undefined}
        />
      </label>
      {wrong && (
        <p class="error" id="email-fault" role="alert">
          {t('That is not an e-mail address. Try again.')}
        </p>
      )}
      <button class="button primary">{t('Send me a link')}</button>
    </form>
  );
}

/** For a gallery whose Sign in button leads to an OIDC provider, and so never to the form. */
export function EmailOffer(): VNode | null {
  const { t, urls, settings } = usePage();
  if (!hasMail(settings) || !settings.GALLERY_OIDC_ISSUER) return null;
  return (
    <p>
      <a href={urls.to('/auth/email')}>{t('Sign in by e-mail')}</a>
    </p>
  );
}

export function EmailPage({ wrong, children }: { wrong?: boolean; children?: ComponentChildren }): VNode {
  const { t } = usePage();
  return (
    <Notice title={t('Sign in by e-mail')} entrance>
      <p>
        {t('Type the address that the gallery’s owner has for you, and you get a link that signs you in.')}
      </p>
      <EmailForm wrong={wrong} />
      {children}
    </Notice>
  );
}

/** The same for every address, so that it tells nobody who has a user here. */
export function EmailSentPage(): VNode {
  const { t, urls } = usePage();
  return (
    <Notice title={t('Check your e-mail')} entrance>
      <p>{t('If the gallery knows that address, a link is on its way. It works for a short time only.')}</p>
      <p>{t('If nothing comes, look in your spam folder, or ask the gallery’s owner.')}</p>
      <p>
        <a href={urls.to('/auth/email')}>{t('Try again')}</a>
      </p>
    </Notice>
  );
}

/** The form names no action, so the token is nowhere in the page. */
export function UnsubscribePage(): VNode {
  const { t } = usePage();
  return (
    <Notice title={t('Stop these e-mails')} entrance>
      <p>{t('You keep your access to the photos.')}</p>
      <form method="post">
        <button class="button primary">{t('Unsubscribe')}</button>
      </form>
    </Notice>
  );
}

export function UnsubscribedPage({ done }: { done: boolean }): VNode {
  const { t, urls } = usePage();
  return (
    <Notice title={done ? t('You are unsubscribed') : t('This link no longer works')} entrance>
      <p>
        {done
          ? t('If you change your mind, ask the gallery’s owner.')
          : t('Use the link in the latest e-mail, or ask the gallery’s owner.')}
      </p>
      <p>
        <a href={urls.to('/')}>{t('Go to the gallery')}</a>
      </p>
    </Notice>
  );
}
