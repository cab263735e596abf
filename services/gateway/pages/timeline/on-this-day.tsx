import type { VNode } from 'preact';
import type { Anniversary } from '../../view/finder/types.js';
import { photoCount } from '../albums/previews.js';
import { blurOf } from '../placeholders.js';
import { usePage } from '../render.js';

/** As 2023-01-31, in the gateway's time zone. */
export function currentDay(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** A photo of each earlier year that has some of this day. It leads to that day in the timeline. */
export function OnThisDay({ day, years }: { day: string; years: readonly Anniversary[] }): VNode | null {
  const { t, urls, view } = usePage();
  if (years.length === 0) return null;
  return (
    <section class="on-this-day">
      <h2>{t('On this day')}</h2>
      <ul>
        {years.map(({ year, count, photoIds: [id = 0] }) => {
          const photo = view?.photo(id);
          const ago = Number(day.slice(0, 4)) - year;
          return (
            <li>
              <a href={urls.to('/timeline/', { from: `${year}${day.slice(4)}` })}>
                {photo && (
                  <img
                    data-blur={blurOf(photo)}
                    src={urls.rendition('tile', id, photo.contentVersion)}
                    alt=""
                    loading="lazy"
                  />
                )}
                {t.plural(ago, '{count} year ago', '{count} years ago')}{' '}
                <small>
                  {year} · {photoCount(count, t)}
                </small>
              </a>
            </li>
          );
        })}
      </ul>
    </section>
  );
}
