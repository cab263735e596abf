import type { VNode } from 'preact';
import type { View } from '../../view/view.js';
import { usePage } from '../render.js';
import { choosesPublic } from './listing.js';

interface PublicSwitchProps {
  view: View;
  showPublic: boolean;
  /** The search to keep. */
  q?: string;
  /** The page to stay on. */
  route?: string;
  primary?: boolean;
}

/** Shown only where it would change something. */
export function PublicSwitch({ view, showPublic, q, route = '/', primary }: PublicSwitchProps): VNode | null {
  const { t, urls } = usePage();
  if (!choosesPublic(view) || view.albums().every((album) => view.isPersonal(album))) return null;
  const href = `${urls.to(route, { q })}${q ? '&' : '?'}${showPublic ? 'hide_public' : 'show_public'}`;
  return (
    <div class="actions public-switch">
      <a class={primary ? 'button primary' : 'button'} href={href}>
        {showPublic ? t('Hide public albums') : t('Show public albums')}
      </a>
    </div>
  );
}
