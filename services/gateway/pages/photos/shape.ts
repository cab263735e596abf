import type { Size } from '../../../media/orientation.js';

/** Beyond these a tile is cropped: it would be too thin to touch, or wider than its rendition. */
const NARROWEST = 0.4;
const WIDEST = 4;

/**
 * The classes that give a tile its photo's shape, one for each digit of width over height: `u1 t3 h3` is 1.33.
 * The Content-Security-Policy allows no style attribute, and this needs no script.
 */
export function shapeClasses({ width, height }: Size): string {
  const hundredths = Math.round(Math.min(WIDEST, Math.max(NARROWEST, width / height)) * 100);
  return `u${Math.floor(hundredths / 100)} t${Math.floor(hundredths / 10) % 10} h${hundredths % 10}`;
}
