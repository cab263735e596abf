import type { VNode } from 'preact';
import type { Failure } from '../http/failures.js';
import { Notice } from '../pages/layout.js';
import { QrCode } from '../pages/qr-code.js';
import { usePage } from '../pages/render.js';
import { CODE_ROUTE, NewCodeButton } from './code-offers.js';

const STYLE = 'sign-in-code.css';

/** In the browser that made the code. Its address holds the code, so "Open in Safari" takes that along. */
export function ShowCodePage({ code }: { code: string }): VNode {
  const { t, urls, request, view } = usePage();
  const url = urls.origin(request) + urls.to(CODE_ROUTE, { code });
  const user = view?.viewer.user;
  return (
    <Notice title={t('Open in another browser or device')} assets={[STYLE, 'sign-in-code.js']}>
      <p class="warning">
        {user
          ? t('Keep this page to yourself: its address and its code sign anyone in as {name}.', {
              name: user,
            })
          : t('Keep this page to yourself: its address and its code show anyone your photos.')}{' '}
        {t('They work once, for 10 minutes.')}
      </p>
      <div class="ways">
        <h2>{t('Inside a mail or chat app')}</h2>
        <p>{t('Stay on this page, and choose “Open in browser” or “Open in Safari” in the app’s menu.')}</p>
        <h2>{t('Where the gallery asks for a code')}</h2>
        <p>{t('Open the gallery there, choose “Continue with a code”, and type this:')}</p>
        <p class="sign-in-code" translate={false}>
          {code.replace(/\d{4}(?!$)/g, '$& ')}
        </p>
        <h2>{t('On another phone or tablet')}</h2>
        <p>{t('Point its camera at this square, or open this link there.')}</p>
        <QrCode text={url} />
        <div class="copy">
          <input readOnly value={url} aria-label={t('Link')} />
          <button class="button" hidden data-copied={t('Copied')} aria-live="polite">
            {t('Copy')}
          </button>
        </div>
      </div>
      <p class="muted">{t('If you sign out here, the other browser is signed out too.')}</p>
      <p>
        <a href={urls.to('/')}>{t('Go to the gallery')}</a>
      </p>
    </Notice>
  );
}

/** In any other browser. The form names no action, so the code is nowhere in the page. */
export function UseCodePage({ user, nonce }: { user: string; nonce: string }): VNode {
  const { t } = usePage();
  return (
    <Notice title={user ? t('Welcome, {user}', { user }) : t('Photos have been shared with you')} entrance>
      {user && <p>{t('This signs you in as {name}, in this browser.', { name: user })}</p>}
      <form method="post">
        <input type="hidden" name="nonce" value={nonce} />
        <button class="button primary">{t('See the photos')}</button>
      </form>
    </Notice>
  );
}

export function EnterCodePage({ failure, typed }: { failure?: Failure; typed?: string }): VNode {
  const { t, urls } = usePage();
  return (
    <Notice title={t('Continue with a code')} assets={[STYLE]} entrance>
      <p>{t('Each browser and each app signs in by itself, even on the same phone.')}</p>
      <ol class="ways">
        <li>{t('Go back to where you can see the photos. If that was in a message, tap its link again.')}</li>
        <li>{t('Tap the round button at the top right, then “Open in another browser or device”.')}</li>
        <li>{t('Type the code that you see there.')}</li>
      </ol>
      <form action={urls.to(CODE_ROUTE)}>
        <label>
          {t('Code')}
          <input
            class="sign-in-code"
            name="code"
            value={typed}
            inputMode="numeric"
            autocomplete="off"
            maxLength={40}
            required
            aria-invalid={failure !== undefined}
            aria-describedby={failure && 'fault'}
          />
        </label>
        {failure && (
          <p class="error" id="fault" role="alert">
            {t.message(failure)}
          </p>
        )}
        <button class="button primary">{t('Continue')}</button>
      </form>
      <NewCodeButton class="button" />
      <p>
        <a href={urls.to('/')}>{t('Go to the gallery')}</a>
      </p>
    </Notice>
  );
}
