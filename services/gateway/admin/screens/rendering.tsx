import type { VNode } from 'preact';
import type { AnswerOf } from '../../api/operation.js';
import { getRendering } from '../../api/operations/rendering.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { Link } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Row, Rows } from '../parts/lists.js';
import { Warnings } from '../parts/scan-status.js';
import { screen } from '../route.js';

/** Rounded up to minutes, and from an hour and a half on to the nearest hour. */
function durationOf(seconds: number, locale: string): string {
  const minutes = Math.max(1, Math.ceil(seconds / 60));
  const [unit, amount] = minutes < 90 ? ['minute', minutes] : ['hour', Math.round(minutes / 60)];
  return new Intl.NumberFormat(locale, { style: 'unit', unit, unitDisplay: 'long' }).format(amount);
}

function TimeLeft({ rendering }: { rendering: AnswerOf<typeof getRendering> }): VNode | null {
  const { t } = usePage();
  const { secondsLeft, tileSecondsLeft } = rendering;
  if (!secondsLeft) return null;
  const [time, first] = [durationOf(secondsLeft, t.locale), durationOf(tileSecondsLeft ?? 0, t.locale)];
  return (
    <p>
      {tileSecondsLeft && first !== time
        ? t('Time left: about {first} for the thumbnails, and {time} in all.', { first, time })
        : t('Time left: about {time}.', { time })}
    </p>
  );
}

export function RenderingStatus({ rendering }: { rendering: AnswerOf<typeof getRendering> }): VNode {
  const { t } = usePage();
  const { photosTotal, photosWaiting, photosWithoutTiles, codedWarnings } = rendering;
  const ready = photosTotal - photosWaiting;
  const tiled = photosTotal - photosWithoutTiles;
  return (
    <>
      {tiled > ready && (
        <label class="field">
          {t('Photos with thumbnails: {ready} of {total}', {
            ready: t.number(tiled),
            total: t.number(photosTotal),
          })}
          <progress max={photosTotal} value={tiled} />
        </label>
      )}
      <label class="field">
        {t('Photos ready: {ready} of {total}', { ready: t.number(ready), total: t.number(photosTotal) })}
        <progress max={photosTotal || 1} value={ready} />
      </label>
      <TimeLeft rendering={rendering} />
      {photosWaiting > 0 && (
        <p class="muted">{t('The others are made when someone first looks at them, if not before.')}</p>
      )}
      <Warnings warnings={codedWarnings} />
    </>
  );
}

export const renderingRoutes = [
  screen('/rendering/', async (context) => {
    const t = translatorOf(context);
    const rendering = await getRendering.perform(context, {});
    const { failures, failureTotal } = rendering;
    return (
      <Frame title={t('Thumbnails')} section="overview" narrow>
        <div class="card">
          <RenderingStatus rendering={rendering} />
        </div>
        <Card title={t('Photos that cannot be shown')}>
          <Rows empty={t('There are none.')}>
            {failures.map(({ photoId, path, reason, ...coded }) => (
              <Row
                name={<Link to={at.photo(photoId)}>{path}</Link>}
                about={t.message({ ...coded, message: reason })}
              />
            ))}
          </Rows>
          {failureTotal > failures.length && (
            <p class="muted">
              {t('The first {shown} of {total}.', {
                shown: t.number(failures.length),
                total: t.number(failureTotal),
              })}
            </p>
          )}
        </Card>
      </Frame>
    );
  }),
];
