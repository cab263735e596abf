import type { VNode } from 'preact';
import type { Subject } from '../../generated/access.js';
import type { Translator } from '../../i18n/translator.js';
import { usePage } from './render.js';

function sentence({ user, group, shareId }: Subject, t: Translator): string {
  if (user) return t('You are viewing the gallery as {name}.', { name: user });
  if (group) return t('You are viewing the gallery as a member of {name}.', { name: group });
  if (shareId) return t('You are viewing the gallery as the holder of a share link.');
  return t('You are viewing the gallery as the public.');
}

/** Shows only while an admin views as someone else. */
export function ViewAsBanner(): VNode | null {
  const { t, urls, view } = usePage();
  const subject = view?.viewer.viewingAs;
  if (!subject) return null;
  return (
    <form class="view-as" method="post" action={urls.to('/admin/view-as/stop')} aria-label={t('View as')}>
      <p>{sentence(subject, t)}</p>
      <button class="button small">{t('Back to my own view')}</button>
    </form>
  );
}
