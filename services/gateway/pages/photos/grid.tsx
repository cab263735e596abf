import type { VNode } from 'preact';
import { Icon } from '../icon.js';
import { Pager } from '../pager.js';
import type { Slice } from '../paging.js';
import { type Page, usePage } from '../render.js';
import { LightboxTemplate, sequenceData, slideData } from './lightbox.js';
import { shapeClasses } from './shape.js';
import { clockOf, labelOf, type Shown, USUAL_SIZE } from './shown.js';

export const GRID_ASSETS = ['photos.js'];

/** About a phone's first screen. */
export const EAGER_TILES = 10;

interface GridProps {
  slice: Slice<Shown>;
  /** The address of a page, less its number. */
  pageUrl: string;
  /** Tiles are then check boxes, for the form around the grid. */
  selecting?: boolean;
}

export function tile(page: Page, photo: Shown, eager: boolean, selecting: boolean): VNode {
  const { t, urls } = page;
  const { id, contentVersion } = photo;
  const classes = `tile ${shapeClasses(photo.size ?? USUAL_SIZE)}`;
  const image = (
    <img
      loading={eager ? undefined : 'lazy'}
      srcset={`${urls.rendition('tile2x', id, contentVersion)} 2x`}
      src={urls.rendition('tile', id, contentVersion)}
      alt={labelOf(photo, t)}
    />
  );
  const length = photo.video && (
    <span class="length">
      <Icon name="play" />
      {photo.seconds > 0 && clockOf(photo.seconds)}
    </span>
  );
  return selecting ? (
    <label class={classes}>
      <input type="checkbox" name="photo" value={id} data-bytes={photo.bytes} />
      {image}
      {length}
    </label>
  ) : (
    <a class={classes} href={urls.photo(id)} {...slideData(page, photo)}>
      {image}
      {length}
    </a>
  );
}

/** One page of photos in justified rows. With script, the next pages join it as one scrolls. */
export function Grid({ slice, pageUrl, selecting = false }: GridProps): VNode {
  const page = usePage();
  const { t } = page;
  return (
    <>
      {slice.page > 1 && (
        <div class="actions earlier">
          <a class="button" href={`${pageUrl}${slice.page - 1}`}>
            {t('Earlier photos')}
          </a>
        </div>
      )}
      <div class="grid" {...sequenceData(slice.offset, slice.total, pageUrl)}>
        {slice.items.map((photo, index) => tile(page, photo, index < EAGER_TILES, selecting))}
      </div>
      <Pager slice={slice} href={(number) => `${pageUrl}${number}`} labels={[t('Previous'), t('Next')]} />
      {!selecting && <LightboxTemplate />}
    </>
  );
}
