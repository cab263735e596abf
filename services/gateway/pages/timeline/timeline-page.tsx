import type { VNode } from 'preact';
import type { Anniversary, Month } from '../../view/finder/types.js';
import type { Browsing } from '../browsing.js';
import { Layout } from '../layout.js';
import { PublicSwitch } from '../lists/public-switch.js';
import { PHOTOS_PER_PAGE } from '../paging.js';
import { usePage } from '../render.js';
import { finderOf, NothingToShow } from '../search/finding.js';
import { type DatedPage, datedPage, dayOf, Days, DAYS_ASSETS, monthOf } from './days.js';
import { Months } from './months.js';
import { OnThisDay } from './on-this-day.js';

interface TimelineProps extends Browsing {
  dated: DatedPage;
  months: readonly Month[];
  earlier: readonly Anniversary[];
}

function TimelinePage(props: TimelineProps): VNode {
  const { t, urls } = usePage();
  const { view, showPublic, today = '', dated, months, earlier } = props;
  const [first] = dated.photos;
  if (!first) {
    return (
      <NothingToShow {...props} title={t('Timeline')} route="/timeline/">
        {t('There are no photos to see here yet.')}
      </NothingToShow>
    );
  }
  return (
    <Layout title={t('Timeline')} query="" assets={DAYS_ASSETS}>
      <h1 class="visually-hidden">{t('Timeline')}</h1>
      <OnThisDay day={today} years={earlier} />
      {months.length > 1 && <Months months={months} current={monthOf(dayOf(first))} />}
      <Days dated={dated} href={(cursor) => urls.to('/timeline/', { cursor })} scrubber={months.length > 1} />
      <PublicSwitch view={view} showPublic={showPublic} route="/timeline/" />
    </Layout>
  );
}

/** `?from=` starts at a year, a month or a day, and `?cursor=` where another page ended. */
export async function timelinePage(browsing: Browsing): Promise<VNode> {
  const { view, query, today } = browsing;
  const finder = finderOf(browsing);
  const cursor = query.get('cursor') || undefined;
  const from = query.get('from') || undefined;
  const [found, months] = await Promise.all([
    finder.timeline({ cursor, from, limit: PHOTOS_PER_PAGE }),
    finder.months(),
  ]);
  const isFirst = !cursor && !from;
  const dated = await datedPage(view, found, isFirst);
  const earlier = isFirst && today ? await finder.onThisDay(today, 1) : [];
  return <TimelinePage {...browsing} dated={dated} months={months} earlier={earlier} />;
}
