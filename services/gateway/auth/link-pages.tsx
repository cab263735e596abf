import type { VNode } from 'preact';
import { hasMail } from '../mailing/client.js';
import { EmailForm } from '../mailing/pages.js';
import { Notice } from '../pages/layout.js';
import { usePage } from '../pages/render.js';
import { CodeHint, NewCodeButton } from './code-offers.js';

export type PasswordFault = 'wrong' | 'too-many';

/** A mail or chat app's own browser keeps cookies apart, and its "Open in Safari" takes only the address along. */
function InAppAdvice(): VNode {
  const { t } = usePage();
  return (
    <p class="muted">
      {t(
        'Did this open inside a mail or chat app? To keep the photos in your usual browser, first choose “Open in browser” or “Open in Safari” in the app’s menu.',
      )}
    </p>
  );
}

/** The forms name no action, so the token is nowhere in the page. */
export function SignInLinkPage({ user, nonce }: { user: string; nonce: string }): VNode {
  const { t } = usePage();
  return (
    <Notice title={t('Welcome, {user}', { user })} entrance>
      <p>{t('This link signs you in, in this browser. You need no password.')}</p>
      <form method="post">
        <input type="hidden" name="nonce" value={nonce} />
        <button class="button primary">{t('See the photos')}</button>
      </form>
      <InAppAdvice />
    </Notice>
  );
}

function PasswordField({ fault }: { fault?: PasswordFault }): VNode {
  const { t } = usePage();
  return (
    <>
      <label>
        {t('Password')}
        <input
          name="password"
          type="password"
          autocomplete="current-password"
          required
          autofocus
          aria-invalid={fault === 'wrong'}
          aria-describedby={fault && 'fault'}
        />
      </label>
      {fault && (
        <p class="error" id="fault" role="alert">
          {fault === 'wrong'
            ? t('That password is not right. Try again.')
            : t('Too many tries. Wait a minute, then try again.')}
        </p>
      )}
    </>
  );
}

export function ShareLinkPage({
  needsPassword,
  fault,
}: {
  needsPassword: boolean;
  fault?: PasswordFault;
}): VNode {
  const { t } = usePage();
  return (
    <Notice title={t('Photos have been shared with you')} entrance>
      {needsPassword && <p>{t('Type the password that you were given with this link.')}</p>}
      <form method="post">
        {needsPassword && <PasswordField fault={fault} />}
        <button class="button primary">{t('See the photos')}</button>
      </form>
      <InAppAdvice />
    </Notice>
  );
}

export function DeadLinkPage(): VNode {
  const { t, urls, view, settings } = usePage();
  const advice = hasMail(settings)
    ? t('Ask the person who sent it for a new one, or get one by e-mail.')
    : t('Ask the person who sent it for a new one.');
  // People keep the message, and tap its link whenever they want to see the photos.
  const signedIn = Boolean(view?.viewer.user);
  return (
    <Notice title={t('This link no longer works')}>
      <p>{t('It may have expired, been used already or been withdrawn, or a part of it may be missing.')}</p>
      <p>{signedIn ? t('This browser is still signed in, so you can go on without it.') : advice}</p>
      {!signedIn && <EmailForm />}
      <p>
        <a class={signedIn ? 'button primary' : undefined} href={urls.to('/')}>
          {t('Go to the gallery')}
        </a>
      </p>
      {signedIn ? <NewCodeButton class="button" /> : <CodeHint />}
    </Notice>
  );
}
