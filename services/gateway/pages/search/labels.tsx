import type { VNode } from 'preact';
import { PLACES_CREDIT } from '../../../media/places.js';
import type { Urls } from '../../http/urls.js';
import type { Translator } from '../../../i18n/translator.js';
import { type Label, LABEL_KINDS, type LabelKind } from '../../view/finder/types.js';
import { photoCount } from '../albums/previews.js';
import type { Browsing } from '../browsing.js';
import { blurOf } from '../placeholders.js';
import { usePage } from '../render.js';
import { finderOf } from './finding.js';

export const LIST_ROUTES: Record<LabelKind, string> = {
  person: '/search/people/',
  place: '/search/places/',
  keyword: '/search/keywords/',
  camera: '/search/cameras/',
};

export function listTitle(kind: LabelKind, t: Translator): string {
  return { person: t('People'), place: t('Places'), keyword: t('Keywords'), camera: t('Cameras') }[kind];
}

/** The address of the photos that have a label. */
export function labelUrl(urls: Urls, { kind, key }: Pick<Label, 'kind' | 'key'>): string {
  return urls.to(LIST_ROUTES[kind], { key });
}

/** The lists that hold anything for this viewer. */
export async function filledLists(browsing: Browsing): Promise<LabelKind[]> {
  const finder = finderOf(browsing);
  const lists = await Promise.all(LABEL_KINDS.map((kind) => finder.labels(kind, browsing.language)));
  return LABEL_KINDS.filter((_kind, index) => lists[index]?.length);
}

/** Of places, only the smallest that is known of each photo: a town, unless a region or a country has none. */
export function smallestPlaces(labels: readonly Label[]): Label[] {
  const parents = new Set(labels.map(({ parentKey }) => parentKey));
  return labels.filter(({ key }) => !parents.has(key));
}

export function ListLinks({ kinds, current }: { kinds: readonly LabelKind[]; current?: LabelKind }): VNode {
  const { t, urls } = usePage();
  return (
    <>
      {kinds.map((kind) => (
        <a
          class={current ? undefined : 'button'}
          href={urls.to(LIST_ROUTES[kind])}
          aria-current={kind === current ? 'page' : undefined}
        >
          {listTitle(kind, t)}
        </a>
      ))}
    </>
  );
}

export function LabelList({ labels }: { labels: readonly Label[] }): VNode {
  const { t, urls, view } = usePage();
  return (
    <ul class="labels">
      {labels.map((label) => {
        const cover = view?.photo(label.coverId);
        return (
          <li>
            <a href={labelUrl(urls, label)}>
              {cover && (
                <img
                  data-blur={blurOf(cover)}
                  loading="lazy"
                  src={urls.rendition('thumb', cover.id, cover.contentVersion)}
                  alt=""
                />
              )}
              <span>
                <bdi>{label.text}</bdi>{' '}
                <small>{[label.detail, photoCount(label.count, t)].filter(Boolean).join(' · ')}</small>
              </span>
            </a>
          </li>
        );
      })}
    </ul>
  );
}

/** The licence of the place names asks for this. */
export function PlacesCredit(): VNode {
  const { t } = usePage();
  const { name, url, licence, licenceUrl } = PLACES_CREDIT;
  return (
    <span>
      {t('Place names:')} <a href={url}>{name}</a> (<a href={licenceUrl}>{licence}</a>).
    </span>
  );
}
