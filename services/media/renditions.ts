import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Photo } from '../generated/catalog.js';
import { type SettingsOf, structured, withDefault } from '../platform/settings/setting.js';
import { encodingOptions } from './encoding-options.js';
import type { Content } from './manifest.js';

export { renditionSize } from './rendition-size.js';

export const RENDITION_PREFIX = 'renditions/';

export const IMAGE_FORMATS = ['jpeg', 'png', 'gif', 'webp', 'avif'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

export interface Preset {
  name: string;
  width: number;
  height: number;
  crop: boolean;
  /** Stands for its values and the encoding options in a rendition's key. */
  digest: string;
  /** Browsers get it as JPEG where they could take WebP. */
  prefersJpeg: boolean;
}

const DEFAULT_PRESETS: Record<string, [number, number, boolean]> = {
  thumb: [256, 256, true],
  // The album grid's tiles, at one and two device pixels a CSS pixel. Rows have one height.
  tile: [960, 240, false],
  tile2x: [1920, 480, false],
  standard: [1536, 1536, false],
  large: [2560, 2560, false],
};

const side = z.int().min(1).max(16_000);

export const renditionSettings = {
  GALLERY_RESIZE_PRESETS: withDefault(
    {},
    structured(
      'a map of names to [width, height, crop]',
      z.record(z.string().regex(/^[\w-]{1,40}$/), z.tuple([side, side, z.boolean()])),
      'The sizes of renditions, merged over the defaults.',
    ),
  ),
  GALLERY_RESIZE_OPTIONS: withDefault(
    {},
    structured(
      'a map of formats to their options',
      encodingOptions,
      'Encoding options for each output format, under the names that Pillow gives them, as in `{"JPEG": {"quality": 90, "progressive": true}}`.',
    ),
  ),
};

export type RenditionSettings = SettingsOf<typeof renditionSettings>;

export function presetNames(given: object | undefined): string[] {
  return Object.keys({ ...DEFAULT_PRESETS, ...given });
}

/** Up to this side, a rendition comes from the same cheap decode as the tiles. */
const MAX_SMALL_SIDE = 1024;

/** Whether it is for looking at one photo, and not for a list. */
export function isLargeView({ width, height, crop }: Pick<Preset, 'width' | 'height' | 'crop'>): boolean {
  return !crop && Math.min(width, height) > MAX_SMALL_SIDE;
}

function presetOf(
  name: string,
  [width, height, crop]: [number, number, boolean],
  settings: RenditionSettings,
): Preset {
  const values = JSON.stringify([width, height, crop, settings.GALLERY_RESIZE_OPTIONS]);
  const digest = createHash('sha256').update(values).digest('hex').slice(0, 10);
  // A large WebP takes longer to encode than its photo to decode. An owner who has tuned WebP keeps it.
  const prefersJpeg = isLargeView({ width, height, crop }) && !settings.GALLERY_RESIZE_OPTIONS.WEBP;
  return { name, width, height, crop, digest, prefersJpeg };
}

/** For downloads alone: as large as a JPEG can be. No setting and no address can hold its name. */
export function fullSizePreset(settings: RenditionSettings): Preset {
  return presetOf('full size', [65_500, 65_500, false], settings);
}

export function presetsOf(settings: RenditionSettings): ReadonlyMap<string, Preset> {
  const presets = Object.entries({ ...DEFAULT_PRESETS, ...settings.GALLERY_RESIZE_PRESETS });
  return new Map(presets.map(([name, values]) => [name, presetOf(name, values, settings)]));
}

/** Animation plays in the large view only: a grid of moving tiles is heavy and restless. */
export function keepsAnimation(content: Content, preset: Preset): boolean {
  return content.animated && !preset.crop && Math.min(preset.width, preset.height) > 480;
}

/** The format for a client that does or does not take WebP. */
export function formatFor(content: Content, preset: Preset, acceptsWebp: boolean): ImageFormat {
  if (acceptsWebp) return 'webp';
  if (keepsAnimation(content, preset)) return 'gif';
  return content.transparent ? 'png' : 'jpeg';
}

/** The format to make for a browser, which takes them all. A WebP that is in the cache already serves as well. */
export function browserFormat({ transparent, animated }: Content, preset: Preset): ImageFormat {
  return preset.prefersJpeg && !transparent && !animated ? 'jpeg' : 'webp';
}

function contentPrefix(contentVersion: string): string {
  return `${RENDITION_PREFIX}${contentVersion.slice(0, 2)}/${contentVersion}`;
}

/** Computed, never looked up. It holds only letters, digits and `/ - .`, so it needs no escaping. */
export function renditionKey(contentVersion: string, preset: Preset, format: ImageFormat): string {
  return `${contentPrefix(contentVersion)}-${preset.digest}.${format}`;
}

/** The playable rendition of a video, or of the clip inside a motion photo. */
export function videoKey(contentVersion: string): string {
  return `${contentPrefix(contentVersion)}-h264.mp4`;
}

export interface MotionClip {
  /** What to ask the resizer for, with the photo's id and the format `mp4`. */
  contentVersion: string;
  key: string;
  /** The photo is shown in place of its original, and the clip may hold what an edit cropped out. */
  mayShowMore: boolean;
}

/** The clip of a Live Photo or a motion photo: a file of its own, or else a part of the file that is shown. */
export function motionClipOf({ original, media, role, versions }: Photo): MotionClip | undefined {
  if (media?.kind === 'MEDIA_KIND_VIDEO') return undefined;
  const usual = versions.find((each) => each.role === 'VERSION_ROLE_MOTION');
  // In a shot with an edit, the clip of the unedited picture counts as an original.
  const originals = versions.filter((each) => each.role === 'VERSION_ROLE_ORIGINAL');
  const unedited = originals.find((each) => each.media?.kind === 'MEDIA_KIND_VIDEO');
  const separate = role === 'VERSION_ROLE_ORIGINAL' ? (unedited ?? usual) : (usual ?? unedited);
  const holder = separate?.original ?? (media?.motionClip ? original : undefined);
  if (!holder?.contentVersion) return undefined;
  const { contentVersion } = holder;
  // An editor may also leave the uncropped clip inside the file that it saves.
  const mayShowMore = role === 'VERSION_ROLE_EDIT' || originals.some((each) => each !== separate);
  return { contentVersion, key: videoKey(contentVersion), mayShowMore };
}

/** Where the resizer notes that a content's pictures, or its playable video, cannot be made. */
export function failureKey(contentVersion: string, of: 'picture' | 'video'): string {
  return `${contentPrefix(contentVersion)}-${of}.failed`;
}

/** Where the resizer notes that it has begun to make them. */
export function attemptsKey(contentVersion: string, of: 'picture' | 'video'): string {
  return `${contentPrefix(contentVersion)}-${of}.attempts`;
}

const OWN_KEY = new RegExp(
  `^${RENDITION_PREFIX}[\\da-f]{2}/([\\da-f]{32})-` +
    `(?:([\\da-f]{10})\\.(?:${IMAGE_FORMATS.join('|')})|h264\\.mp4|(?:picture|video)\\.(?:failed|attempts))` +
    '(\\.[\\da-f-]{36}\\.partial)?$',
);

/** Reads back a key made here, or that of a write to it that never ended. Undefined for any other. */
export function parseRenditionKey(
  key: string,
): { contentVersion: string; digest?: string; partial: boolean } | undefined {
  const [, contentVersion, digest, partial] = OWN_KEY.exec(key) ?? [];
  return contentVersion ? { contentVersion, digest, partial: partial !== undefined } : undefined;
}
