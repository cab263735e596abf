import type { Content } from '../manifest.js';
import { formatFor, fullSizePreset, type RenditionSettings, renditionKey, videoKey } from '../renditions.js';

/** The rendition that is given in an original's place: the playable video, or a picture at full size. */
export interface Substitute {
  /** In the cache. */
  key: string;
  /** What to ask the resizer for. */
  preset: string;
  format: string;
  contentType: string;
}

/** `asJpeg` gives up transparency and animation. */
export function substituteFor(content: Content, settings: RenditionSettings, asJpeg = false): Substitute {
  const { contentVersion, video } = content;
  if (video) return { key: videoKey(contentVersion), preset: '', format: 'mp4', contentType: 'video/mp4' };
  const preset = fullSizePreset(settings);
  const format = asJpeg ? 'jpeg' : formatFor(content, preset, false);
  const key = renditionKey(contentVersion, preset, format);
  return { key, preset: preset.name, format, contentType: `image/${format}` };
}

/** The original's name, with the ending that fits the rendition at this key. */
export function substituteName(filename: string, key: string): string {
  return filename.replace(/\.[^./]{1,10}$/, '') + key.slice(key.lastIndexOf('.')).replace('jpeg', 'jpg');
}
