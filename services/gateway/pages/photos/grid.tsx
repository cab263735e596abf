import type { VNode } from 'preact';
import { Pager } from '../pager.js';
import type { Slice } from '../paging.js';
import { usePage } from '../render.js';
import { LightboxTemplate, sequenceData } from './lightbox.js';
import type { Listed } from './shown.js';
import { tiles } from './tiles.js';

export const GRID_ASSETS = ['photos.js'];

/** About a phone's first screen. */
export const EAGER_TILES = 10;

interface GridProps {
  slice: Slice<Listed>;
  /** The address of a page, less its number. */
  pageUrl: string;
  /** Tiles are then check boxes, for the form around the grid. */
  selecting?: boolean;
}

/** One page of photos in justified rows. With script, the next pages join it as one scrolls. */
export function Grid({ slice, pageUrl, selecting = false }: GridProps): VNode {
  const page = usePage();
  const { t } = page;
  const large = slice.total === 1 && !selecting;
  return (
    <>
      {slice.page > 1 && (
        <div class="actions earlier">
          <a class="button" href={`${pageUrl}${slice.page - 1}`}>
            {t('Earlier photos')}
          </a>
        </div>
      )}
      <div
        class={large ? 'grid lone' : 'grid'}
        {...sequenceData(slice.offset, slice.total, pageUrl)}
        dangerouslySetInnerHTML={tiles(page, slice.items, { eager: EAGER_TILES, selecting, large })}
      />
      <Pager slice={slice} href={(number) => `${pageUrl}${number}`} labels={[t('Previous'), t('Next')]} />
      {!selecting && <LightboxTemplate />}
    </>
  );
}
