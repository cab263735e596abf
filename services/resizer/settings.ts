import { z } from 'zod';
import { previewSettings } from '../media/previews.js';
import { IMAGE_FORMATS, presetNames, renditionSettings } from '../media/renditions.js';
import {
  choice,
  flag,
  httpUrl,
  integer,
  secret,
  type Setting,
  type SettingsOf,
  structured,
  text,
  withDefault,
} from '../platform/settings/setting.js';
import { cacheStorageSettings, photoStorageSettings } from '../platform/storage/settings.js';

const prerender: Setting<string[]> = {
  ...withDefault(
    ['thumb', 'tile', 'tile2x', 'standard'],
    structured(
      'a list of preset names',
      z.array(z.string()),
      'The presets to render after a scan; `[]` for none. Others are rendered when first asked for.',
    ),
  ),
  check(names, others) {
    const known = presetNames(others.GALLERY_RESIZE_PRESETS as object | undefined);
    const unknown = names.find((name) => !known.includes(name));
    return unknown === undefined
      ? undefined
      : `${JSON.stringify(unknown)} is not a preset. There are: ${known.join(', ')}.`;
  },
};

const engine: Setting<'sharp' | 'thumbor'> = {
  ...withDefault(
    'sharp',
    choice(['sharp', 'thumbor'], 'What resizes photos: the resizer itself, or a Thumbor server.'),
  ),
  check: (value, others) =>
    value === 'thumbor' && !(others.GALLERY_THUMBOR_SERVER && others.GALLERY_THUMBOR_SECURITY_KEY)
      ? 'thumbor needs GALLERY_THUMBOR_SERVER and GALLERY_THUMBOR_SECURITY_KEY.'
      : undefined,
};

export const resizerSettings = {
  ...renditionSettings,
  ...previewSettings,
  ...photoStorageSettings,
  ...cacheStorageSettings,
  GALLERY_PRERENDER: prerender,
  GALLERY_PRERENDER_FORMATS: structured(
    'a list of webp, jpeg or both',
    z.array(z.enum(IMAGE_FORMATS).extract(['webp', 'jpeg'])).min(1),
    'The formats to render after a scan: `webp`, which browsers take, and `jpeg` for clients that do not. Unset: WebP, but JPEG for large views, which takes a tenth of the time to encode and is up to twice the size.',
  ),
  GALLERY_PRERENDER_VIDEOS: flag(
    'Convert every video after a scan, and not when it is first played. This takes up to 60 MB of cache a minute of video.',
  ),
  GALLERY_RESIZE: engine,
  GALLERY_THUMBOR_SERVER: httpUrl('The address at which the resizer reaches Thumbor. Visitors never see it.'),
  GALLERY_THUMBOR_SECURITY_KEY: secret(1, "Thumbor's `SECURITY_KEY`, which signs the addresses."),
  GALLERY_RENDER_CONCURRENCY: integer(
    1,
    256,
    'How many photos are rendered at once. Unset: one for each core that the process may use, memory allowing.',
  ),
  GALLERY_RENDER_MEMORY_MEGABYTES: integer(
    256,
    1_000_000,
    "The memory that all decoding and converting may take together. Work waits until its share is free, and a photo that needs more than all of it gets a placeholder. Unset: the container's limit less 400 MB, and at least half of it; without a limit, half of the machine's memory.",
  ),
  GALLERY_RENDER_QUEUE: withDefault(
    1000,
    integer(
      1,
      100_000,
      'How many renditions may wait for their turn. Past it, visitors are told to come back.',
    ),
  ),
  GALLERY_RENDER_TIMEOUT_SECONDS: withDefault(
    120,
    integer(1, 3600, 'How long a photo or a poster may take to decode before its decoder is stopped.'),
  ),
  GALLERY_MAX_MEGAPIXELS: withDefault(
    250,
    integer(1, 10_000, 'The largest photo that is rendered. A larger one gets a placeholder.'),
  ),
  GALLERY_MAX_PHOTO_MEGABYTES: withDefault(
    1000,
    integer(1, 2000, 'The largest photo file that is rendered. A larger one gets a placeholder.'),
  ),
  GALLERY_MAX_VIDEO_MEGABYTES: withDefault(
    20_000,
    integer(
      1,
      1_000_000,
      'The largest video file that is converted for playing. A larger one can be downloaded.',
    ),
  ),
  GALLERY_FFMPEG: withDefault(
    'ffmpeg',
    text('The ffmpeg program, which makes posters and playable videos, and decodes HEIC photos faster.'),
  ),
};

export type ResizerSettings = SettingsOf<typeof resizerSettings>;
