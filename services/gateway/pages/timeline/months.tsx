import type { VNode } from 'preact';
import type { Translator } from '../../../i18n/translator.js';
import type { Month } from '../../view/finder/types.js';
import { Icon } from '../icon.js';
import { usePage } from '../render.js';
import { UNDATED } from './days.js';

const isYear = (month: string): boolean => month.length === 4;

function nameOf(month: string, t: Translator): string {
  return month === UNDATED ? t('No date') : t.date(month);
}

interface MonthsProps {
  /** Newest first. */
  months: readonly Month[];
  current: string;
}

/** Says which month is in view, and opens a list of links to all the others. The script builds its scrubber from it. */
export function Months({ months, current }: MonthsProps): VNode {
  const { t, urls } = usePage();
  const short = new Intl.DateTimeFormat(t.locale, { month: 'short', timeZone: 'UTC' });
  const years = new Map<string, VNode[]>();
  for (const { month, from } of months) {
    const name = nameOf(month, t);
    const whole = month === UNDATED || isYear(month);
    const words = isYear(month) ? t('Month unknown') : whole ? name : short.format(Date.parse(month));
    const item = (
      <li class={whole ? 'wide' : undefined}>
        <a
          class="button"
          href={urls.to('/timeline/', { from })}
          title={name}
          data-month={month}
          aria-current={month === current ? 'true' : undefined}
        >
          {words}
        </a>
      </li>
    );
    const year = month === UNDATED ? '' : month.slice(0, 4);
    if (!years.get(year)?.push(item)) years.set(year, [item]);
  }
  return (
    <>
      <details class="months">
        <summary class="button">
          <Icon name="calendar" />
          <span class="visually-hidden">{t('Go to a month')}</span>
          <span class="month-in-view">{nameOf(current, t)}</span>
          <Icon name="down" />
        </summary>
        <nav aria-label={t('Go to a month')}>
          {[...years].map(([year, items]) => (
            <>
              {year && <h2>{year}</h2>}
              <ul>{items}</ul>
            </>
          ))}
        </nav>
      </details>
      <div
        class="scrubber"
        role="slider"
        aria-label={t('Month')}
        aria-orientation="vertical"
        aria-valuemin={0}
        aria-valuenow={0}
        tabIndex={0}
        hidden
      />
    </>
  );
}
