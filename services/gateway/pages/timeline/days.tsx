import type { VNode } from 'preact';
import { notFound } from '../../http/failures.js';
import { knownDate } from '../../../i18n/translator.js';
import type { TimelinePage } from '../../view/finder/types.js';
import type { View } from '../../view/view.js';
import { EAGER_TILES } from '../photos/grid.js';
import { LightboxTemplate } from '../photos/lightbox.js';
import { type Shown, showPhotos } from '../photos/shown.js';
import { tiles } from '../photos/tiles.js';
import { usePage } from '../render.js';

export const DAYS_ASSETS = ['timeline.css', 'timeline.js'];

/** What stands for a month where a photo has no date. */
export const UNDATED = 'undated';

/** A page of photos by date, with the cursors of the older and the newer page. */
export interface DatedPage {
  photos: Shown[];
  next: string;
  previous: string;
}

/** As with every list, a page that is not there is a 404. Only the first may be empty. */
export async function datedPage(
  view: View,
  { photoIds, next, previous }: TimelinePage,
  isFirst: boolean,
): Promise<DatedPage> {
  if (photoIds.length === 0 && !isFirst) throw notFound();
  return { photos: await showPhotos(view, photoIds), next, previous };
}

/** A photo's day, or as much of it as is known: 1978-06-14, 1978-06, 1978 or nothing. */
export function dayOf({ takenAt, takenPrecision }: Shown): string {
  return knownDate(takenAt, takenPrecision).slice(0, 10);
}

export function monthOf(day: string): string {
  return day.slice(0, 7) || UNDATED;
}

function byDay(photos: readonly Shown[]): [string, Shown[]][] {
  const days = new Map<string, Shown[]>();
  for (const photo of photos) {
    const day = dayOf(photo);
    if (!days.get(day)?.push(photo)) days.set(day, [photo]);
  }
  return [...days];
}

interface DaysProps {
  dated: DatedPage;
  href: (cursor: string) => string;
  /** Leaves room for the scrubber. */
  scrubber?: boolean;
}

/** One page of photos under the headings of their days. With script, the other pages join it as one scrolls. */
export function Days({ dated: { photos, next, previous }, href, scrubber }: DaysProps): VNode {
  const page = usePage();
  const { t } = page;
  const [newer, older] = [previous, next].map((cursor) => (cursor ? href(cursor) : undefined));
  const first = new Set(photos.slice(0, EAGER_TILES));
  return (
    <>
      <div class="actions more-photos">
        <a class="button newer-photos" rel="prev" href={newer} hidden={!newer}>
          {t('Newer photos')}
        </a>
      </div>
      <div class={scrubber ? 'day-pages with-scrubber' : 'day-pages'}>
        <div class="days" data-newer={newer} data-older={older}>
          {byDay(photos).map(([day, ofDay]) => {
            const label = day ? t.date(day) : t('No date');
            const eager = ofDay.filter((photo) => first.has(photo)).length;
            return (
              <div class="day" data-date={day} data-month={monthOf(day)} data-label={label}>
                <h2>{label}</h2>
                <div class="grid" dangerouslySetInnerHTML={tiles(page, ofDay, { eager })} />
              </div>
            );
          })}
        </div>
      </div>
      <div class="actions more-photos">
        <a class="button older-photos" rel="next" href={older} hidden={!older}>
          {t('Older photos')}
        </a>
      </div>
      <LightboxTemplate />
    </>
  );
}
