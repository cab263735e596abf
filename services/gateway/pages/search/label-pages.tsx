import type { VNode } from 'preact';
import { notFound } from '../../http/failures.js';
import type { Label, LabelKind } from '../../view/finder/types.js';
import { photoCount } from '../albums/previews.js';
import { BackLink } from '../back-link.js';
import type { Browsing } from '../browsing.js';
import { Icon } from '../icon.js';
import { Layout } from '../layout.js';
import { PublicSwitch } from '../lists/public-switch.js';
import { mapUrl } from '../map/map-link.js';
import { Pager } from '../pager.js';
import { pageOfItems, pageParameter, type Slice } from '../paging.js';
import { Grid, GRID_ASSETS } from '../photos/grid.js';
import type { Listed } from '../photos/shown.js';
import { usePage } from '../render.js';
import { finderOf, NothingToShow } from './finding.js';
import {
  filledLists,
  LabelList,
  labelUrl,
  LIST_ROUTES,
  ListLinks,
  listTitle,
  PlacesCredit,
  smallestPlaces,
} from './labels.js';
import { findMatches } from './matches.js';

const LABELS_PER_PAGE = 120;
const PLACE_ZOOMS = { country: 5, region: 7, town: 11 };

interface ListProps extends Browsing {
  kind: LabelKind;
  kinds: readonly LabelKind[];
  slice: Slice<Label>;
}

function ListPage(props: ListProps): VNode {
  const { t, urls } = usePage();
  const { view, showPublic, kind, kinds, slice } = props;
  const title = listTitle(kind, t);
  const route = LIST_ROUTES[kind];
  if (slice.total === 0) {
    return (
      <NothingToShow {...props} title={title} route={route}>
        {t('There is nothing to list here yet.')}
      </NothingToShow>
    );
  }
  return (
    <Layout title={title} query="">
      <h1 class="visually-hidden">{title}</h1>
      <nav class="years" aria-label={t('Browse')}>
        <ListLinks kinds={kinds} current={kind} />
      </nav>
      <div class="group">
        <LabelList labels={slice.items} />
      </div>
      <Pager
        slice={slice}
        href={(page) => urls.to(route, { page: pageParameter(page) })}
        labels={[t('Previous'), t('Next')]}
      />
      {kind === 'place' && (
        <p class="credits">
          <PlacesCredit />
        </p>
      )}
      <PublicSwitch view={view} showPublic={showPublic} route={route} />
    </Layout>
  );
}

interface LabelProps {
  label: Label;
  /** The regions of a country, or the towns of a region. */
  within: readonly Label[];
  photos: Slice<Listed>;
}

function LabelPage({ label, within, photos }: LabelProps): VNode {
  const { t, urls } = usePage();
  const { kind, text, detail, count, position, level = 'town' } = label;
  return (
    <Layout title={text} query="" assets={GRID_ASSETS}>
      <div class="page-head with-actions">
        <div>
          <BackLink href={urls.to(LIST_ROUTES[kind])} label={listTitle(kind, t)} />
          <h1 dir="auto">{text}</h1>
          <p class="muted">{[detail, photoCount(count, t)].filter(Boolean).join(' · ')}</p>
        </div>
        {position && (
          <div class="actions">
            <a class="button" href={mapUrl(urls, {}, { position, zoom: PLACE_ZOOMS[level] })}>
              <Icon name="place" />
              {t('Map')}
            </a>
          </div>
        )}
      </div>
      {within.length > 1 && photos.page === 1 && (
        <nav class="years places-within" aria-label={t('Places')}>
          {within.slice(0, LABELS_PER_PAGE).map((place) => (
            <a href={labelUrl(urls, place)}>{place.text}</a>
          ))}
        </nav>
      )}
      <Grid slice={photos} pageUrl={`${labelUrl(urls, label)}&photo_page=`} />
      {kind === 'place' && (
        <p class="credits">
          <PlacesCredit />
        </p>
      )}
    </Layout>
  );
}

async function labelPage(browsing: Browsing, kind: LabelKind, key: string): Promise<VNode> {
  const labels = await finderOf(browsing).labels(kind, browsing.language);
  const label = labels.find((each) => each.key === key);
  // The details of a photo in a public album lead here, and such an album always opens by its address.
  if (!label && !browsing.showPublic) return labelPage({ ...browsing, showPublic: true }, kind, key);
  if (!label) throw notFound();
  const { photos } = await findMatches(browsing, { q: '', label });
  const within = labels.filter(({ parentKey }) => parentKey === key);
  return <LabelPage label={label} within={within} photos={photos} />;
}

/** The list of people, places, keywords or cameras, or with `?key=` the photos of one of them. */
export async function labelsPage(browsing: Browsing, kind: LabelKind): Promise<VNode> {
  const { query, language } = browsing;
  const key = query.get('key');
  if (key) return labelPage(browsing, kind, key);
  const labels = await finderOf(browsing).labels(kind, language);
  const listed = kind === 'place' ? smallestPlaces(labels) : labels;
  const slice = pageOfItems(listed, LABELS_PER_PAGE, query.get('page'));
  return <ListPage {...browsing} kind={kind} kinds={await filledLists(browsing)} slice={slice} />;
}
