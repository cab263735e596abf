// What the editors of an album's and a collection's details share.
import type { ComponentChildren, VNode } from 'preact';
import { MAX_DESCRIPTION_LENGTH, MAX_TEXT_LENGTH } from '../../api/limits.js';
import type { FolderTarget } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import type { Form } from '../form.js';
import { Choice, Field, Hidden, Link, PostForm } from './controls.js';
import { Frame } from './frame.js';
import { Thumbnail } from './pictures.js';

const EDITABLE = {
  album: ['name', 'date', 'category', 'description'],
  collection: ['name', 'description'],
} as const;

type Detail = (typeof EDITABLE)[FolderTarget][number];

/** What the editor posted. An untouched field must not become an edit, or it would stop following the folder. */
export function editsIn(
  form: Form,
  target: FolderTarget,
): Partial<Record<Detail | 'coverPhotoId', string | null>> {
  const edits = EDITABLE[target].map(
    (name) => [name, form.changed(name) === '' ? null : form.changed(name)] as const,
  );
  return { coverPhotoId: form.has('dropCover') ? null : undefined, ...Object.fromEntries(edits) };
}

interface DetailsProps {
  target: FolderTarget;
  folder: { id: number; coverPhotoId: number | null } & Partial<Record<Detail, string | null>>;
  typed?: Form;
  error?: string;
  children?: ComponentChildren;
}

export function DetailsEditor({ target, folder, typed, error, children }: DetailsProps): VNode {
  const { t } = usePage();
  const value = (name: Detail, prefix = ''): string => typed?.text(prefix + name) ?? folder[name] ?? '';
  return (
    <Frame
      title={t('Edit details')}
      section={`${target}s`}
      about={t('Your edits outlast every scan. Empty a field to go back to what the scan found.')}
      error={error}
      narrow
    >
      <PostForm to={`${at[target](folder.id)}edit`} class="card">
        <Hidden
          fields={Object.fromEntries(EDITABLE[target].map((name) => [`was.${name}`, value(name, 'was.')]))}
        />
        <Field label={t('Name')}>
          <input name="name" value={value('name')} maxLength={MAX_TEXT_LENGTH} />
        </Field>
        {target === 'album' && (
          <>
            <Field label={t('Date')}>
              <input name="date" type="date" value={value('date')} />
            </Field>
            <Field label={t('Category')}>
              <input name="category" value={value('category')} maxLength={MAX_TEXT_LENGTH} />
            </Field>
          </>
        )}
        <Field label={t('Description')}>
          <textarea
            name="description"
            rows={4}
            value={value('description')}
            maxLength={MAX_DESCRIPTION_LENGTH}
          />
        </Field>
        <fieldset>
          <legend>{t('Cover')}</legend>
          {folder.coverPhotoId && (
            <div class="actions">
              <Thumbnail id={folder.coverPhotoId} />
              <Choice
                name="dropCover"
                checked={typed?.has('dropCover') ?? false}
                label={t('Let the gallery choose')}
              />
            </div>
          )}
          <p class="muted">{t('To choose a cover, open one of the photos and press “Make it the cover”.')}</p>
        </fieldset>
        <div class="actions">
          <button class="button primary">{t('Save')}</button>
          <Link to={at[target](folder.id)} class="button quiet">
            {t('Cancel')}
          </Link>
        </div>
      </PostForm>
      {children}
    </Frame>
  );
}
