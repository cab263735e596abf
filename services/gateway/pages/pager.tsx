import type { VNode } from 'preact';
import { Icon } from './icon.js';
import type { Slice } from './paging.js';
import { usePage } from './render.js';

interface PagerProps {
  slice: Slice<unknown>;
  href: (page: number) => string;
  /** The words of the links back and on. */
  labels: [string, string];
  /** Tells it from another on the same page. */
  name?: string;
}

export function Pager({ slice: { page, pages }, href, labels, name }: PagerProps): VNode | null {
  const { t } = usePage();
  if (pages === 1) return null;
  const position = t('Page {page} of {pages}', { page, pages });
  return (
    <nav class="pager" aria-label={name ?? position}>
      {page > 1 && (
        <a class="button" rel="prev" href={href(page - 1)}>
          <Icon name="left" />
          {labels[0]}
        </a>
      )}
      <span>{position}</span>
      {page < pages && (
        <a class="button" rel="next" href={href(page + 1)}>
          {labels[1]}
          <Icon name="right" />
        </a>
      )}
    </nav>
  );
}
