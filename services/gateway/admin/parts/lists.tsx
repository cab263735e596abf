import type { ComponentChildren, VNode } from 'preact';
import { MAX_QUERY_LENGTH } from '../../api/limits.js';
import type { TargetName } from '../../api/reach.js';
import { usePage } from '../../pages/render.js';
import { withQuery } from '../addresses.js';
import type { Form } from '../form.js';
import { Hidden, Link, Options, PostForm, useRoute } from './controls.js';

export const ROWS_A_PAGE = 50;
export const TILES_A_PAGE = 120;

export function pagingOf(form: Form, pageSize = ROWS_A_PAGE): { page: number; pageSize: number } {
  return { page: Number(/^[1-9]\d{0,5}$/.exec(form.text('page'))?.[0] ?? 1), pageSize };
}

interface PagerProps {
  page: number;
  pageSize: number;
  total: number;
  /** Where on the page the list is, as `#photos`. */
  anchor?: string;
}

export function Pager({ page, pageSize, total, anchor = '' }: PagerProps): VNode | null {
  const { t } = usePage();
  const route = useRoute();
  const pages = Math.max(1, Math.ceil(total / pageSize));
  if (pages === 1 && page === 1) return null;
  return (
    <nav class="pager" aria-label={t('Pages')}>
      {page > 1 && (
        <Link to={withQuery(route, { page: Math.min(page - 1, pages) }) + anchor} class="button">
          {t('Previous')}
        </Link>
      )}
      <span class="muted">{t('Page {page} of {pages}', { page, pages })}</span>
      {page < pages && (
        <Link to={withQuery(route, { page: page + 1 }) + anchor} class="button">
          {t('Next')}
        </Link>
      )}
    </nav>
  );
}

interface SearchProps {
  label: string;
  q: string | undefined;
  anchor?: string;
  children?: ComponentChildren;
}

export function Search({ label, q, anchor, children }: SearchProps): VNode {
  const { t } = usePage();
  return (
    <form class="filters" role="search" action={anchor}>
      <input
        type="search"
        name="q"
        value={q}
        maxLength={MAX_QUERY_LENGTH}
        aria-label={label}
        placeholder={label}
      />
      {children}
      <button class="button">{t('Search')}</button>
    </form>
  );
}

interface FiltersProps {
  label: string;
  filter: Record<string, string>;
  anchor?: string;
  /** The kinds of access beyond those that albums and photos share. */
  kinds: [string, string][];
}

export function Filters({ label, filter, anchor, kinds }: FiltersProps): VNode {
  const { t, view } = usePage();
  const albums = view?.albums() ?? [];
  const select = (name: string, about: string, any: string, options: [string, string][]): VNode => (
    <select name={name} aria-label={about}>
      <Options options={[['', any], ...options]} chosen={filter[name]} />
    </select>
  );
  const distinct = (values: string[]): [string, string][] =>
    [...new Set(values)].filter(Boolean).map((value) => [value, value]);
  const categories = distinct(albums.map(({ category }) => category).sort());
  return (
    <Search label={label} q={filter.q} anchor={anchor}>
      <Hidden fields={{ album: filter.album }} />
      {!filter.album &&
        select('year', t('Year'), t('Any year'), distinct(albums.map(({ date }) => date.slice(0, 4))))}
      {!filter.album &&
        categories.length > 0 &&
        select('category', t('Category'), t('Any category'), categories)}
      {select('access', t('Access'), t('Any access'), [
        ['public', t('Public')],
        ['shared', t('Shared')],
        ['nobody', t('Nobody')],
        ...kinds,
      ])}
    </Search>
  );
}

export function SelectAll({ total }: { total: number }): VNode {
  const { t } = usePage();
  return (
    <>
      <label class="choice">
        <input type="checkbox" name="all" />
        {t('Select all {count}', { count: t.number(total) })}
      </label>
      <output class="muted" data-total={total} data-text={t('Selected: {count}')} />
    </>
  );
}

interface SelectionProps {
  target: TargetName;
  filter: Record<string, string>;
  total: number;
}

/** The form of a list's `SelectBox`es. */
export function SelectionBar({ target, filter, total }: SelectionProps): VNode {
  const { t, urls } = usePage();
  return (
    <PostForm
      id="selection"
      class="selection"
      to="/admin/access"
      fields={{ ...filter, target, back: useRoute() }}
    >
      <SelectAll total={total} />
      <div class="actions">
        <button class="button small primary">{t('Change access')}</button>
        {target === 'album' && (
          <button class="button small" formAction={urls.to('/admin/shares/new')}>
            {t('Make a share link')}
          </button>
        )}
      </div>
    </PostForm>
  );
}

export function SelectBox({ id, name, field = 'ids' }: { id: number; name: string; field?: string }): VNode {
  const { t } = usePage();
  return (
    <label class="select">
      <input
        type="checkbox"
        form="selection"
        name={field}
        value={id}
        aria-label={t('Select {name}', { name })}
      />
    </label>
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
