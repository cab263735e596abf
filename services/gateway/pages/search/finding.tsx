import type { ComponentChildren, VNode } from 'preact';
import type { Finder } from '../../view/finder/finder.js';
import type { Browsing } from '../browsing.js';
import { Notice } from '../layout.js';
import { PublicSwitch } from '../lists/public-switch.js';
import { usePage } from '../render.js';

/** Like the index, it leaves out public albums for someone who is signed in and has not asked for them. */
export function finderOf({ view, showPublic }: Browsing): Finder {
  return showPublic ? view.finder : view.finder.personal;
}

interface NothingProps extends Browsing {
  title: string;
  /** The page to come back to with public albums shown. */
  route: string;
  children: ComponentChildren;
}

/** The page of a timeline, a map or a list that holds nothing for this viewer. */
export function NothingToShow({ view, showPublic, title, route, children }: NothingProps): VNode {
  const { t, urls } = usePage();
  return (
    <Notice title={title} query="">
      <p>{children}</p>
      {!showPublic && <PublicSwitch view={view} showPublic={showPublic} route={route} primary />}
      <div class="actions">
        <a class="button" href={urls.to('/')}>
          {t('Go to the albums')}
        </a>
      </div>
    </Notice>
  );
}
