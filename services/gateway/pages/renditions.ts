import { LRUCache } from 'lru-cache';
import type { Size } from '../../media/orientation.js';
import { presetsOf, type Preset, renditionSize } from '../../media/renditions.js';
import type { GatewaySettings } from '../settings.js';
import type { VisiblePhoto } from '../view/view.js';
import type { Page } from './render.js';

export interface LargeImage extends Size {
  src: string;
  srcset: string;
  sizes: string;
}

/** The renditions that fill a screen, smallest first, and the size of the largest. */
export interface LargeRenditions extends Size {
  choices: { name: string; width: number }[];
  /** The same as a `srcset` with presets' names for addresses: `standard 1536w, large 2560w`. */
  widths: string;
}

const LARGE_PRESETS = ['standard', 'large'];
/** A library has few sizes of photo, and a page asks for each of them up to 200 times. */
const known = new WeakMap<
  GatewaySettings,
  { presets: Preset[]; bySize: LRUCache<string, LargeRenditions> }
>();

/** The owner may have redefined them. One that crops would change the photo's shape, so it is a last resort. */
function largePresets(settings: GatewaySettings): Preset[] {
  const all = [...presetsOf(settings).values()].filter(({ name }) => LARGE_PRESETS.includes(name));
  const whole = all.filter(({ crop }) => !crop);
  return whole.length > 0 ? whole : all.slice(0, 1);
}

function renditionsOf(presets: readonly Preset[], size: Size): LargeRenditions {
  const choices = presets
    .map((preset) => ({ name: preset.name, ...renditionSize(preset, size.width, size.height) }))
    .sort((a, b) => a.width - b.width)
    .filter(({ width }, index, all) => width !== all[index - 1]?.width);
  const { width, height } = choices.at(-1) ?? size;
  return { width, height, choices, widths: choices.map((each) => `${each.name} ${each.width}w`).join(', ') };
}

export function largeRenditions(settings: GatewaySettings, size: Size): LargeRenditions {
  let kept = known.get(settings);
  if (!kept)
    known.set(settings, (kept = { presets: largePresets(settings), bySize: new LRUCache({ max: 500 }) }));
  const key = `${size.width}x${size.height}`;
  let renditions = kept.bySize.get(key);
  if (!renditions) kept.bySize.set(key, (renditions = renditionsOf(kept.presets, size)));
  return renditions;
}

/** For an image as wide as the screen, or four fifths as high. */
export function largeImage({ urls, settings }: Page, photo: VisiblePhoto, size: Size): LargeImage {
  const { width, height, choices } = largeRenditions(settings, size);
  const sources = choices.map(({ name }) => urls.rendition(name, photo.id, photo.contentVersion));
  const srcset = choices.map((choice, index) => `${sources[index]} ${choice.width}w`).join(', ');
  const sizes = `min(100vw, ${Math.ceil((80 * width) / height)}vh)`;
  return { width, height, src: sources[0] ?? '', srcset, sizes };
}
