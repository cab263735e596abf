import type { VNode } from 'preact';
import { MAX_TEXT_LENGTH } from '../../api/limits.js';
import type { FolderTarget } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { collectionsAbove, suggestName } from '../places.js';
import { Field, Link, PostForm } from './controls.js';

interface FolderProps {
  target: FolderTarget;
  id: number;
}

/** The collections above a folder, as a line of links. */
export function Breadcrumbs({ target, id }: FolderProps): VNode | null {
  const above = collectionsAbove(usePage().view, target, id);
  if (above.length === 0) return null;
  return (
    <span class="crumbs">
      {above.map((collection) => (
        <>
          <Link to={at.collection(collection.id)}>{collection.name}</Link> ›{' '}
        </>
      ))}
    </span>
  );
}

/** Only an offer: the name tells those who see the folder something of the collections above it. */
export function NameOffer({ target, id, back }: FolderProps & { back: string }): VNode | null {
  const { t, view } = usePage();
  const name = view?.[target](id)?.name ?? '';
  const above = collectionsAbove(view, target, id).map((collection) => collection.name);
  const offered = suggestName(name, above);
  if (!offered) return null;
  return (
    <PostForm to={`${at[target](id)}edit`} fields={{ back }} class="one-line">
      <Field label={t('Shared alone, it is called just “{name}”. A name that says more:', { name })}>
        <input name="name" value={offered} maxLength={MAX_TEXT_LENGTH} required />
      </Field>
      <button class="button">{t('Rename')}</button>
    </PostForm>
  );
}
