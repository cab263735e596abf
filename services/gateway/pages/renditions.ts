import type { Size } from '../../media/orientation.js';
import { presetsOf, type Preset, renditionSize } from '../../media/renditions.js';
import type { GatewaySettings } from '../settings.js';
import type { VisiblePhoto } from '../view/view.js';
import type { Page } from './render.js';

export interface LargeImage extends Size {
  src: string;
  srcset: string;
}

const LARGE_PRESETS = ['standard', 'large'];
const known = new WeakMap<GatewaySettings, Preset[]>();

/** The owner may have redefined them. One that crops would change the photo's shape, so it is a last resort. */
function largePresets(settings: GatewaySettings): Preset[] {
  let presets = known.get(settings);
  if (!presets) {
    const all = [...presetsOf(settings).values()].filter(({ name }) => LARGE_PRESETS.includes(name));
    const whole = all.filter(({ crop }) => !crop);
    known.set(settings, (presets = whole.length > 0 ? whole : all.slice(0, 1)));
  }
  return presets;
}

/** The renditions that fill a screen, and the size of the largest. */
export function largeImage({ urls, settings }: Page, photo: VisiblePhoto, size: Size): LargeImage {
  const choices = largePresets(settings)
    .map((preset) => ({
      src: urls.rendition(preset.name, photo.id, photo.contentVersion),
      ...renditionSize(preset, size.width, size.height),
    }))
    .sort((a, b) => a.width - b.width)
    .filter(({ width }, index, all) => width !== all[index - 1]?.width);
  const { width, height } = choices.at(-1) ?? size;
  const srcset = choices.map((choice) => `${choice.src} ${choice.width}w`).join(', ');
  return { width, height, src: choices[0]?.src ?? '', srcset };
}
