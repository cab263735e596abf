import type { VNode } from 'preact';
import type { Translator } from '../../i18n/translator.js';
import type { View } from '../view/view.js';
import { usePage } from './render.js';

interface Section {
  route: string;
  label: string;
  /** Whether this viewer would find anything there. */
  offered: boolean;
  /** The addresses of its lists. */
  lists: RegExp;
}

function sectionsOf(view: View, t: Translator): Section[] {
  return [
    { route: '/', label: t('Albums'), offered: true, lists: /^\/(year\/\d+\/)?(?!\?(.*&)?q=[^&])(\?|$)/ },
    {
      route: '/collections/',
      label: t('Collections'),
      offered: view.collections().length > 0,
      lists: /^\/collections\//,
    },
    { route: '/timeline/', label: t('Timeline'), offered: view.albums().length > 0, lists: /^\/timeline\// },
    { route: '/map/', label: t('Map'), offered: view.finder.locatesAny(), lists: /^\/map\/(\?|$)/ },
  ];
}

/** The ways to browse the gallery, if there is more than one. */
export function Sections({ view }: { view: View }): VNode | null {
  const { t, urls, request } = usePage();
  const sections = sectionsOf(view, t).filter(({ offered }) => offered);
  if (sections.length < 2) return null;
  return (
    <nav class="sections" aria-label={t('Browse')}>
      {sections.map(({ route, label, lists }) => (
        <a href={urls.to(route)} aria-current={lists.test(request.url ?? '') ? 'page' : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}
