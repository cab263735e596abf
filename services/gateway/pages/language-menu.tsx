import type { VNode } from 'preact';
import { languageNames } from '../../i18n/catalogues.js';
import { CODE_ROUTE } from '../auth/code-offers.js';
import { CHOOSE_LANGUAGE } from '../http/language-choice.js';
import { Icon } from './icon.js';
import { usePage } from './render.js';

/** Each language is in its own name, for someone who cannot read the page. GALLERY_LANGUAGE leaves no choice. */
export function LanguageMenu(): VNode | null {
  const { t, settings, request } = usePage();
  if (settings.GALLERY_LANGUAGE) return null;
  const names = languageNames();
  const current = names.get(t.language) ?? '';
  // No Referer would bring a sign-in code back, so its page takes the choice at its whole address.
  const action = request.url?.startsWith(`${CODE_ROUTE}?`) ? undefined : CHOOSE_LANGUAGE;
  return (
    <details class="languages">
      <summary class="button quiet" aria-label={t('Language: {name}', { name: current })}>
        <Icon name="globe" />
        <span>{current}</span>
      </summary>
      <form class="menu" method="post" action={action}>
        {Array.from(names, ([tag, name]) => (
          <button name="language" value={tag} lang={tag} aria-current={tag === t.language || undefined}>
            {name}
          </button>
        ))}
      </form>
    </details>
  );
}
