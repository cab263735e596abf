import type { ComponentChildren, VNode } from 'preact';
import { MAX_QUERY_LENGTH } from '../../api/limits.js';
import { usePage } from '../../pages/render.js';
import { Hidden, Options } from './controls.js';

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
