// Tiles are written as text, because Preact would take longer over 200 of them than an album's first view may
// take in all. Every value that is not a number goes through `attribute`, which escapes it.
import { renderToString } from 'preact-render-to-string';
import { Icon } from '../icon.js';
import { blurOf } from '../placeholders.js';
import type { Page } from '../render.js';
import { largeImage } from '../renditions.js';
import { slideData } from './lightbox.js';
import { shapeClasses } from './shape.js';
import { clockOf, labelOf, type Listed, sizeOf } from './shown.js';

export interface TileOptions {
  /** How many of the first ones load at once. */
  eager: number;
  /** They are then check boxes, for the form around them. */
  selecting?: boolean;
  /** They then take the renditions that fill a screen. */
  large?: boolean;
}

const SPECIAL = /[&"<]/;
const PLAY_ICON = renderToString(<Icon name="play" />);

function attribute(name: string, value: string | number | undefined): string {
  if (value === undefined) return '';
  if (typeof value === 'number' || !SPECIAL.test(value)) return ` ${name}="${value}"`;
  return ` ${name}="${value.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('<', '&lt;')}"`;
}

function sources(page: Page, photo: Listed, large: boolean | undefined): string {
  if (large) {
    const { sizes, srcset, src } = largeImage(page, photo, sizeOf(photo));
    return attribute('sizes', sizes) + attribute('srcset', srcset) + attribute('src', src);
  }
  const { id, contentVersion } = photo;
  return (
    attribute('srcset', `${page.urls.rendition('tile2x', id, contentVersion)} 2x`) +
    attribute('src', page.urls.rendition('tile', id, contentVersion))
  );
}

function tile(page: Page, photo: Listed, lazy: boolean, { selecting, large }: TileOptions): string {
  const classes = attribute('class', `tile ${shapeClasses(sizeOf(photo))}`);
  const image =
    attribute('data-blur', blurOf(photo)) +
    attribute('loading', lazy ? 'lazy' : undefined) +
    sources(page, photo, large) +
    attribute('alt', labelOf(photo, page.t));
  const clock = photo.seconds > 0 ? clockOf(photo.seconds) : '';
  const content = `<img${image}/>${photo.video ? `<span class="length">${PLAY_ICON}${clock}</span>` : ''}`;
  if (selecting) {
    const box = attribute('value', photo.id) + attribute('data-bytes', photo.bytes);
    return `<label${classes}><input type="checkbox" name="photo"${box}/>${content}</label>`;
  }
  let link = classes + attribute('href', page.urls.photo(photo.id));
  const data = slideData(page, photo);
  for (const name in data) link += attribute(name, data[name as keyof typeof data]);
  return `<a${link}>${content}</a>`;
}

/** The `dangerouslySetInnerHTML` of a grid. */
export function tiles(page: Page, photos: readonly Listed[], options: TileOptions): { __html: string } {
  return {
    __html: photos.map((photo, index) => tile(page, photo, index >= options.eager, options)).join(''),
  };
}
