// The two ways to a sign-in code, for other pages to show.
import type { VNode } from 'preact';
import { usePage } from '../pages/render.js';

/** It is under `/link/`, which web servers keep out of their logs and browsers out of `Referer`. */
export const CODE_ROUTE = '/link/code/';

/** For a browser that holds a sign-in or a share link. Any other is shown nothing. */
export function NewCodeButton(button: { class?: string }): VNode | null {
  const { t, urls, view } = usePage();
  if (!view || view.viewer.viewingAs || !(view.viewer.user || view.viewer.hasShares)) return null;
  return (
    <form method="post" action={urls.to('/auth/code')}>
      <button {...button}>{t('Open in another browser or device')}</button>
    </form>
  );
}

/** For someone who is signed in elsewhere, and finds the gallery closed here. */
export function CodeHint(): VNode {
  const { t, urls } = usePage();
  return (
    <p class="muted">
      {t('Can you see the photos in another app, browser or device?')}{' '}
      <a href={urls.to(CODE_ROUTE)}>{t('Continue with a code')}</a>
    </p>
  );
}
