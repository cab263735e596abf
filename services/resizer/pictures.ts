import PQueue from 'p-queue';
import { headerSource, unlessDamaged } from '../media/byte-source.js';
import { readPngHeaders } from '../media/png.js';
import { isKind } from '../platform/errors.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import type { DecoderPool } from './decoder/pool.js';
import type { DecodeRequest, Output } from './decoder/protocol.js';
import { assertFileSize, assertMemory, assertPixels, needsMuchMemory } from './limits.js';
import { whileUnchanged, withLocalCopy } from './local-copy.js';
import type { ResizerSettings } from './settings.js';
import type { RenderSource } from './sources.js';
import type { Thumbor } from './thumbor.js';
import type { Converter } from './video/converter.js';

/** A video's first second and its index lie within this much of its two ends. */
const VIDEO_END_BYTES = 24 * 1024 * 1024;

export interface PictureTools {
  settings: ResizerSettings;
  photos: ReadableStorage;
  decoders: DecoderPool;
  converter: Converter;
  thumbor: Thumbor | undefined;
  /** The most memory that decoding one photo may take. */
  maxBytes: number;
  signal: AbortSignal;
}

/** Gives the bytes of each output, in order. */
export type PictureMaker = (source: RenderSource, outputs: Output[]) => Promise<Buffer[]>;

/** Chooses what decodes a file: ffmpeg, Thumbor or the resizer's own decoders. The decoders always do the encoding. */
export function createPictureMaker({
  settings,
  photos,
  decoders,
  converter,
  thumbor,
  maxBytes,
  signal,
}: PictureTools): PictureMaker {
  const maxPixels = settings.GALLERY_MAX_MEGAPIXELS * 1e6;
  const decode = (input: DecodeRequest['input'], outputs: Output[]): Promise<Buffer[]> =>
    decoders.render({ input, outputs, maxPixels, maxBytes, options: settings.GALLERY_RESIZE_OPTIONS });

  const oneAtATime = new PQueue({ concurrency: 1 });

  function decodeOriginal({ original, media }: RenderSource, outputs: Output[]): Promise<Buffer[]> {
    return withLocalCopy(photos, original, { signal }, (file) =>
      needsMuchMemory(original, media) ? oneAtATime.add(() => decode(file, outputs)) : decode(file, outputs),
    );
  }

  async function posterOf({ original }: RenderSource): Promise<Buffer> {
    const { size } = original;
    if (size > 2 * VIDEO_END_BYTES) {
      const parts = [0, size - VIDEO_END_BYTES].map((start) => ({ start, end: start + VIDEO_END_BYTES - 1 }));
      const frame = await withLocalCopy(photos, original, { signal, parts }, (file, partial) =>
        converter.poster(file).catch((error: unknown) => {
          if (!partial || !isKind(error, 'unprocessable')) throw error;
          assertFileSize(original, settings, 'GALLERY_MAX_VIDEO_MEGABYTES');
        }),
      );
      if (frame) return frame;
    }
    return withLocalCopy(photos, original, { signal }, (file) => converter.poster(file));
  }

  /** Thumbor does not find every PNG's orientation, and would then crop the picture on its side. */
  async function isTurnedPng({ original: { key, size }, media }: RenderSource): Promise<boolean> {
    if (media.contentType !== 'image/png') return false;
    const file = headerSource(size, Buffer.alloc(0), (start, length) => photos.readBytes(key, start, length));
    return (await unlessDamaged(() => readPngHeaders(file)))?.orientation !== 1;
  }

  // Thumbor's answer is encoded again here, so that it is in sRGB and bare of metadata however Thumbor is set up.
  async function throughThumbor(source: RenderSource, outputs: Output[]): Promise<Buffer[] | undefined> {
    if (!thumbor?.takes(source) || (await isTurnedPng(source))) return undefined;
    const renditions: Buffer[] = [];
    for (const output of outputs) {
      const resized = await thumbor.resize(source, output.preset);
      if (!resized) return undefined;
      renditions.push(...(await decode(resized, [output])));
    }
    return renditions;
  }

  return (source, outputs) => {
    const { original, media } = source;
    assertPixels(media, maxPixels);
    if (!source.video) assertFileSize(original, settings, 'GALLERY_MAX_PHOTO_MEGABYTES');
    assertMemory(original, media, maxBytes);
    return whileUnchanged(photos, original, async () => {
      if (source.video) return decode(await posterOf(source), outputs);
      return (await throughThumbor(source, outputs)) ?? decodeOriginal(source, outputs);
    });
  };
}
