import type { VNode } from 'preact';
import type { VisibleCollection } from '../../view/visible-tree.js';
import { usePage } from '../render.js';

/** The way up, above a page's heading. It takes the collections from the top down. */
export function Breadcrumbs({ above }: { above: readonly VisibleCollection[] }): VNode {
  const { t, urls } = usePage();
  return (
    <nav class="breadcrumbs" aria-label={t('Breadcrumbs')}>
      <ol>
        <li>
          <a href={urls.collections()}>{t('Collections')}</a>
        </li>
        {above.map(({ id, name }) => (
          <li>
            <a href={urls.collection(id)} dir="auto">
              {name}
            </a>
          </li>
        ))}
      </ol>
    </nav>
  );
}
