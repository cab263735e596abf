// What lets the gallery be added to a home screen. It has no service worker, on purpose: whatever one kept
// would still show after its viewer had lost the right to it.
import { Router } from 'express';
import type { VNode } from 'preact';
import { assetRoute } from '../http/assets.js';
import type { Parts } from '../parts.js';
import { Icon } from './icon.js';
import { usePage } from './render.js';

const MANIFEST_ROUTE = '/manifest.webmanifest';

/** The same for everyone. Its `id` and `scope` hold the path, so two galleries on one host are two apps. */
export function manifestRoute({ settings, urls }: Pick<Parts, 'settings' | 'urls'>): Router {
  return Router().get(MANIFEST_ROUTE, (_request, response) => {
    const home = urls.to('/');
    const icons = [192, 512].map((side) => ({
      src: urls.to(assetRoute(`icon-${side}.png`)),
      sizes: `${side}x${side}`,
      type: 'image/png',
      purpose: 'any maskable',
    }));
    const manifest = { name: settings.GALLERY_TITLE, id: home, scope: home, start_url: home, icons };
    response.set('Cache-Control', 'public, max-age=3600').type('application/manifest+json');
    // With `minimal-ui` an app keeps a Back button, or else opens in the browser, whose sign-in it shares.
    response.send(JSON.stringify({ ...manifest, display: 'minimal-ui' }));
  });
}

/** For the head. The manifest is fetched with cookies, or a proxy that asks for a sign-in would refuse it. */
export function HomeScreenLinks(): VNode {
  const { urls } = usePage();
  return (
    <>
      <link rel="manifest" href={urls.to(MANIFEST_ROUTE)} crossorigin="use-credentials" />
      <link rel="apple-touch-icon" href={urls.to(assetRoute('icon-192.png'))} />
    </>
  );
}

/** iOS 26 opens every site on the home screen with no controls. The script reveals this there. */
export function BackButton(): VNode {
  const { t } = usePage();
  return (
    <button type="button" class="button quiet go-back" aria-label={t('Back')} hidden>
      <Icon name="left" />
    </button>
  );
}
