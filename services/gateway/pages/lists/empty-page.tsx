import type { VNode } from 'preact';
import type { Translator } from '../../../i18n/translator.js';
import { CodeHint } from '../../auth/code-offers.js';
import { OtherAccountLink } from '../../auth/sign-in-pages.js';
import { EmailOffer } from '../../mailing/pages.js';
import type { View } from '../../view/view.js';
import { Notice } from '../layout.js';
import { SignInLink } from '../masthead.js';
import { usePage } from '../render.js';
import { PublicSwitch } from './public-switch.js';

function wording(view: View, t: Translator): [string, string] {
  if (view.can('view')) {
    return [t('No albums yet'), t('Albums appear here as soon as a scan finds folders of photos.')];
  }
  if (view.isPublic) {
    return [
      t('This gallery is private'),
      t('Sign in, or open the link that you were sent, to see the photos.'),
    ];
  }
  return [
    t('Nothing has been shared with you yet'),
    t('Albums will appear here when they are. If you expected some, ask the person who invited you.'),
  ];
}

/** The index with no album to list. */
export function EmptyPage({ view, showPublic }: { view: View; showPublic: boolean }): VNode {
  const { t, urls } = usePage();
  const [title, advice] = wording(view, t);
  return (
    <Notice title={title}>
      <p>{advice}</p>
      <PublicSwitch view={view} showPublic={showPublic} primary />
      <div class="actions">
        {view.isPublic && <SignInLink primary />}
        {view.viewer.oidc && !view.can('view') && <OtherAccountLink />}
        {view.can('scan') && (
          <a class="button" href={urls.to('/admin/')}>
            {t('Manage the gallery')}
          </a>
        )}
      </div>
      {view.isPublic && <EmailOffer />}
      {view.isPublic && <CodeHint />}
    </Notice>
  );
}
