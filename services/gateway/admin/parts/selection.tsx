import type { VNode } from 'preact';
import type { TargetName } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { PostForm, useRoute } from './controls.js';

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
