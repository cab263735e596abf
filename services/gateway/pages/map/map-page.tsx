import type { VNode } from 'preact';
import type { Area } from '../../../generated/catalog.js';
import { assetRoute } from '../../http/assets.js';
import type { Label } from '../../view/finder/types.js';
import { BackLink } from '../back-link.js';
import type { Browsing } from '../browsing.js';
import { Icon } from '../icon.js';
import { Layout } from '../layout.js';
import { PublicSwitch } from '../lists/public-switch.js';
import { usePage } from '../render.js';
import { NothingToShow } from '../search/finding.js';
import { LabelList, LIST_ROUTES, PlacesCredit, smallestPlaces } from '../search/labels.js';
import { withinQuery } from './map-link.js';
import { areaOf, type Subject, subjectOf } from './subject.js';

const LISTED_PLACES = 24;

function MapCredit(): VNode {
  const { t, settings } = usePage();
  const { GALLERY_MAP_TILES: tiles, GALLERY_MAP_ATTRIBUTION: own } = settings;
  if (tiles && own) return <span>{own}</span>;
  return tiles ? (
    <a href="https://www.openstreetmap.org/copyright">{t('© OpenStreetMap contributors')}</a>
  ) : (
    <span>
      {t('Outlines:')} <a href="https://www.naturalearthdata.com/">Natural Earth</a>.
    </span>
  );
}

interface MapProps extends Browsing {
  subject: Subject;
  /** What it opens on. Unset when it has no photos. */
  bounds: Area | undefined;
  places: readonly Label[];
}

function MapPage(props: MapProps): VNode {
  const { t, urls, settings } = usePage();
  const { view, showPublic, subject, bounds, places } = props;
  const { within, name } = subject;
  const title = name === undefined ? t('Map') : t('Map of {name}', { name });
  if (!bounds) {
    return (
      <NothingToShow {...props} title={title} route="/map/">
        {t('There are no photos to show on a map.')}
      </NothingToShow>
    );
  }
  const asset = (file: string): string => urls.to(assetRoute(file));
  const head = (
    <noscript>
      <link rel="stylesheet" href={asset('map-noscript.css')} />
    </noscript>
  );
  const home = within.albumId ? urls.album(within.albumId) : urls.collection(within.collectionId ?? 0);
  return (
    <Layout title={title} query="" assets={['map.css', 'map.js']} head={head}>
      <h1 class="visually-hidden">{title}</h1>
      {name !== undefined && <BackLink href={home} label={name} />}
      <div
        class="map"
        role="region"
        aria-label={title}
        data-bounds={JSON.stringify(bounds)}
        data-markers={urls.to('/map/markers', withinQuery(within))}
        data-tiles={settings.GALLERY_MAP_TILES?.template}
        data-outline={asset('outline.json')}
        data-outline-close={asset('outline-close.json')}
        data-zoom-in={t('Zoom in')}
        data-zoom-out={t('Zoom out')}
      />
      <p class="map-failure error" role="alert" hidden>
        {t('The photos of this part of the map cannot be shown. Move the map to try again.')}
      </p>
      <div class="map-foot">
        <p class="credits">
          <span class="map-credits">
            <MapCredit />{' '}
          </span>
          <PlacesCredit />
        </p>
        <a class="button photos-in-view" href={urls.to('/map/photos/', withinQuery(within))}>
          <Icon name="picture" />
          {t('Show these photos')}
        </a>
      </div>
      {places.length > 0 && (
        <section class="group">
          <h2>{t('Places')}</h2>
          <LabelList labels={places.slice(0, LISTED_PLACES)} />
          {places.length > LISTED_PLACES && (
            <a class="button" href={urls.to(LIST_ROUTES.place)}>
              {t('All places')}
            </a>
          )}
        </section>
      )}
      {name === undefined && <PublicSwitch view={view} showPublic={showPublic} route="/map/" />}
    </Layout>
  );
}

/** It opens on `?area=`, or else on all of its photos. */
export async function mapPage(browsing: Browsing): Promise<VNode> {
  const subject = subjectOf(browsing);
  const { within, finder } = subject;
  const area = areaOf(browsing);
  const [{ bounds }, labels] = await Promise.all([
    finder.map({ ...within, area, zoom: 0 }),
    finder.labels('place', browsing.language, within),
  ]);
  const opening = bounds && browsing.query.has('area') ? area : bounds;
  return <MapPage {...browsing} subject={subject} bounds={opening} places={smallestPlaces(labels)} />;
}
