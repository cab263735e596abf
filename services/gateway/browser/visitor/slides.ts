import type { SlideData } from 'photoswipe';
import type { Tiles } from './sequence.js';

export interface Slide extends SlideData {
  /** The photo's own page. Unset until its tile has been fetched. */
  url?: string;
  caption?: string;
  video?: string;
  /** The motion clip of a Live Photo. */
  clip?: string;
  download?: string;
  /** How the download differs from the original. */
  downloadNote?: string;
  /** The download in a form that any device opens. Unset for a video, which may not fit in memory. */
  shared?: string;
}

/** PhotoSwipe never enlarges a slide, but a small video should still fill the screen. */
const VIDEO_SIDE = 1920;

/** A rendition's address: the gallery's path, then the photo's id, then its version. */
const RENDITION = /^(.*)\/resized\/[\w-]+(\/\d+\/)(.*)$/;

/** Reads what the server wrote on a tile. */
export function slideAt(sequence: Tiles, index: number): Slide {
  const tile = sequence.at(index);
  if (!tile) return { html: '' };
  const {
    size = '',
    large = '',
    url = tile.getAttribute('href') ?? '',
    caption,
    video,
    clip,
    download: offered,
    downloadNote,
  } = tile.dataset;
  const [width = 0, height = 0] = size.split('x').map(Number);
  const scale = video ? VIDEO_SIDE / Math.max(width, height) : 1;
  const image = tile.querySelector('img');
  const [, base = '', id = '', version = ''] = RENDITION.exec(image?.getAttribute('src') ?? '') ?? [];
  const srcset = large.replace(
    /([\w-]+) /g,
    (_all, preset: string) => `${base}/resized/${preset}${id}${version} `,
  );
  const download = offered === undefined ? undefined : `${base}/original${id}?download`;
  return {
    type: video ? 'video' : 'image',
    width: width * scale,
    height: height * scale,
    src: srcset.split(' ')[0],
    srcset,
    msrc: image?.currentSrc || undefined,
    alt: image?.alt,
    element: tile.matches('.tile') && tile.isConnected ? tile : undefined,
    thumbCropped: true,
    url,
    caption,
    video,
    clip,
    download,
    downloadNote,
    shared: download && !video ? download + (offered === 'or-jpeg' ? '&format=jpeg' : '') : undefined,
  };
}
