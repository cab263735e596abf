import { browserFormat, formatFor, type Preset } from '../media/renditions.js';
import type { WantedRendition } from './renderer.js';
import type { ResizerSettings } from './settings.js';
import type { RenderSource } from './sources.js';

/** A preset in each format that is made ahead of time. */
export function wantedAhead(
  settings: ResizerSettings,
  source: RenderSource,
  preset: Preset,
): WantedRendition[] {
  const named = settings.GALLERY_PRERENDER_FORMATS;
  if (named) return named.map((name) => ({ preset, format: formatFor(source, preset, name === 'webp') }));
  return [{ preset, format: browserFormat(source, preset), orWebp: true }];
}
