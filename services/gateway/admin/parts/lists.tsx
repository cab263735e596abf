import type { ComponentChildren, VNode } from 'preact';
import { usePage } from '../../pages/render.js';
import { withQuery } from '../addresses.js';
import type { Form } from '../form.js';
import { Link, useRoute } from './controls.js';

export const ROWS_A_PAGE = 50;
export const TILES_A_PAGE = 120;

export function pagingOf(
  form: Form,
  pageSize = ROWS_A_PAGE,
  field = 'page',
): { page: number; pageSize: number } {
  return { page: Number(/^[1-9]\d{0,5}$/.exec(form.text(field))?.[0] ?? 1), pageSize };
}

interface PagerProps {
  page: number;
  pageSize: number;
  total: number;
  /** Where on the page the list is, as `#photos`. */
  anchor?: string;
  /** The query's field for the page's number, where one screen has two lists. */
  field?: string;
}

export function Pager({ page, pageSize, total, anchor = '', field = 'page' }: PagerProps): VNode | null {
  const { t } = usePage();
  const route = useRoute();
  const pages = Math.max(1, Math.ceil(total / pageSize));
  if (pages === 1 && page === 1) return null;
  return (
    <nav class="pager" aria-label={t('Pages')}>
      {page > 1 && (
        <Link to={withQuery(route, { [field]: Math.min(page - 1, pages) }) + anchor} class="button">
          {t('Previous')}
        </Link>
      )}
      <span class="muted">{t('Page {page} of {pages}', { page, pages })}</span>
      {page < pages && (
        <Link to={withQuery(route, { [field]: page + 1 }) + anchor} class="button">
          {t('Next')}
        </Link>
      )}
    </nav>
  );
}

/** A line of a list: a name over its particulars, with something before and after. */
export function Row(props: {
  lead?: ComponentChildren;
  name: ComponentChildren;
  about?: ComponentChildren;
  children?: ComponentChildren;
}): VNode {
  return (
    <li>
      {props.lead}
      <div class="row">
        <div class="what">
          <div class="name">{props.name}</div>
          {props.about && <div class="about">{props.about}</div>}
        </div>
        {props.children && <div class="actions">{props.children}</div>}
      </div>
    </li>
  );
}

export function Rows({ empty, children }: { empty?: string; children: VNode[] }): VNode | null {
  if (children.length > 0) return <ul class="rows">{children}</ul>;
  return empty ? <p class="empty">{empty}</p> : null;
}
