import type { VNode } from 'preact';
import { BackLink } from '../back-link.js';
import type { Browsing } from '../browsing.js';
import { Layout } from '../layout.js';
import { PHOTOS_PER_PAGE } from '../paging.js';
import { usePage } from '../render.js';
import { type DatedPage, datedPage, Days, DAYS_ASSETS } from '../timeline/days.js';
import { withinQuery } from './map-link.js';
import { areaOf, areaText, type Subject, subjectOf } from './subject.js';

function AreaPage({ subject, area, dated }: { subject: Subject; area: string; dated: DatedPage }): VNode {
  const { t, urls } = usePage();
  const { within, name } = subject;
  const title = t('Photos taken here');
  const filled = dated.photos.length > 0;
  return (
    <Layout title={title} query="" assets={filled ? DAYS_ASSETS : []}>
      <div class="page-head">
        <BackLink
          href={urls.to('/map/', { ...withinQuery(within), area })}
          label={name === undefined ? t('Map') : t('Map of {name}', { name })}
        />
        <h1>{title}</h1>
        {!filled && <p class="muted">{t('There are none in this part of the map.')}</p>}
      </div>
      {filled && (
        <Days
          dated={dated}
          href={(cursor) => urls.to('/map/photos/', { ...withinQuery(within), area, cursor })}
        />
      )}
    </Layout>
  );
}

/** The photos of a cluster, or of any other part of a map, by day. */
export async function areaPage(browsing: Browsing): Promise<VNode> {
  const subject = subjectOf(browsing);
  const area = areaOf(browsing);
  const cursor = browsing.query.get('cursor') || undefined;
  const found = await subject.finder.timeline({ ...subject.within, area, cursor, limit: PHOTOS_PER_PAGE });
  const dated = await datedPage(browsing.view, found, !cursor);
  return <AreaPage subject={subject} area={areaText(area)} dated={dated} />;
}
