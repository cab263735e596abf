import type { VNode } from 'preact';
import type { TargetName } from '../../api/sharing.js';
import { assetRoute } from '../../http/assets.js';
import { Icon } from '../../pages/icon.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';

/** For the gallery's own pages. It brings its script and style along, so that only admins load them. */
export function ShareButton({ target, id }: { target: TargetName; id: number }): VNode | null {
  const { t, urls, view } = usePage();
  if (!view?.can('admin') || view.viewer.viewingAs) return null;
  return (
    <>
      <a class="button" href={urls.to(`${at[target](id)}share`)} data-share data-close={t('Close')}>
        <Icon name="person" />
        {t('Share')}
      </a>
      <link rel="stylesheet" href={urls.to(assetRoute('share.css'))} />
      <script type="module" src={urls.to(assetRoute('share.js'))} />
    </>
  );
}
