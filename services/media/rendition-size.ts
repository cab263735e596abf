import type { Size } from './orientation.js';

// Apart from renditions.ts, so that a decoder's process starts without loading the settings' libraries.

/**
 * The size of a rendition of a photo that is displayed at this size. It is never enlarged, and a crop
 * keeps the preset's shape even where the photo is too small to fill it.
 */
export function renditionSize(preset: Size & { crop: boolean }, width: number, height: number): Size {
  const [shape, bounds] = preset.crop ? [preset, { width, height }] : [{ width, height }, preset];
  const scale = Math.min(1, bounds.width / shape.width, bounds.height / shape.height);
  return {
    width: Math.max(1, Math.round(shape.width * scale)),
    height: Math.max(1, Math.round(shape.height * scale)),
  };
}
