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
}

/** PhotoSwipe never enlarges a slide, but a small video should still fill the screen. */
const VIDEO_SIDE = 1920;

/** Reads what the server wrote on a tile. */
export function slideAt(sequence: Tiles, index: number): Slide {
  const tile = sequence.at(index);
  if (!tile) return { html: '' };
  const {
    size = '',
    srcset = '',
    url = tile.getAttribute('href') ?? '',
    caption,
    video,
    clip,
    download,
    downloadNote,
  } = tile.dataset;
  const [width = 0, height = 0] = size.split('x').map(Number);
  const scale = video ? VIDEO_SIDE / Math.max(width, height) : 1;
  const image = tile.querySelector('img');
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
  };
}
