import { headerSource, unlessDamaged } from '../media/byte-source.js';
import { readPngHeaders } from '../media/png.js';
import { isKind } from '../platform/errors.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import type { Admit } from './attempts.js';
import type { DecoderPool } from './decoder/pool.js';
import type { Decoded, DecodeRequest, LocalFile, Output } from './decoder/protocol.js';
import {
  assertFileSize,
  assertPixels,
  DECODER_BYTES,
  memoryForVideo,
  memoryToDecode,
  needsTooMuchMemory,
  USUAL_DECODE_BYTES,
} from './limits.js';
import { whileUnchanged, withLocalCopy } from './local-copy.js';
import type { ResizerSettings } from './settings.js';
import type { RenderSource } from './sources.js';
import type { Thumbor } from './thumbor.js';
import type { Converter } from './video/converter.js';

/** A video's first second and its index lie within this much of its two ends. */
const VIDEO_END_BYTES = 24 * 1024 * 1024;
/** How much more is granted to a decode that was seen to take more than it had. */
const GROWTH = 3;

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

/** What is to be made of one picture, and what lets each step of that start. */
interface PictureOrder {
  outputs: Output[];
  withPlaceholder: boolean;
  admit: Admit;
}

export interface PictureMaker {
  fromOriginal(source: RenderSource, order: PictureOrder): Promise<Decoded>;
  fromBytes(picture: Buffer, order: PictureOrder): Promise<Decoded>;
}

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
  const { GALLERY_RESIZE_OPTIONS: options, GALLERY_RENDER_TIMEOUT_SECONDS: timeoutSeconds } = settings;
  const ffmpeg = { program: settings.GALLERY_FFMPEG, timeoutSeconds };

  /** A decoder that finds its grant too small gives it back, and the photo waits for a larger one. */
  async function decode(
    input: DecodeRequest['input'],
    { admit, ...wanted }: PictureOrder,
    firstGrant = Math.min(maxBytes, USUAL_DECODE_BYTES),
  ): Promise<Decoded> {
    for (let granted = firstGrant; ;) {
      const request = { ...wanted, input, options, maxPixels, ffmpeg, maxBytes: granted };
      const reply = await admit({ bytes: DECODER_BYTES + granted }, () => decoders.render(request));
      if (reply.is === 'done') return reply;
      if (granted >= maxBytes || (reply.bytes > maxBytes && !reply.overran))
        throw needsTooMuchMemory(maxBytes);
      granted = Math.min(maxBytes, reply.overran ? GROWTH * granted : reply.bytes + USUAL_DECODE_BYTES / 2);
    }
  }

  async function posterOf({ original, media }: RenderSource, admit: Admit): Promise<Buffer> {
    const { size } = original;
    const bytes = memoryForVideo(media, DECODER_BYTES + maxBytes);
    const poster = (file: LocalFile): Promise<Buffer> => admit({ bytes }, () => converter.poster(file));
    if (size > 2 * VIDEO_END_BYTES) {
      const parts = [0, size - VIDEO_END_BYTES].map((start) => ({ start, end: start + VIDEO_END_BYTES - 1 }));
      const frame = await withLocalCopy(photos, original, { signal, parts }, (file, partial) =>
        poster(file).catch((error: unknown) => {
          if (!partial || !isKind(error, 'unprocessable')) throw error;
          assertFileSize(original, settings, 'GALLERY_MAX_VIDEO_MEGABYTES');
        }),
      );
      if (frame) return frame;
    }
    return withLocalCopy(photos, original, { signal }, poster);
  }

  /** Thumbor does not find every PNG's orientation, and would then crop the picture on its side. */
  async function isTurnedPng({ original: { key, size }, media }: RenderSource): Promise<boolean> {
    if (media.contentType !== 'image/png') return false;
    const file = headerSource(size, Buffer.alloc(0), (start, length) => photos.readBytes(key, start, length));
    return (await unlessDamaged(() => readPngHeaders(file)))?.orientation !== 1;
  }

  // Thumbor's answer is encoded again here, so that it is in sRGB and bare of metadata however Thumbor is set up.
  async function throughThumbor(source: RenderSource, order: PictureOrder): Promise<Decoded | undefined> {
    if (!thumbor?.takes(source) || (await isTurnedPng(source))) return undefined;
    const all: Decoded = { renditions: [] };
    for (const output of order.outputs) {
      const resized = await thumbor.resize(source, output.preset);
      if (!resized) return undefined;
      const withPlaceholder = order.withPlaceholder && !output.preset.crop && !all.placeholder;
      const { renditions, placeholder } = await decode(resized, {
        ...order,
        outputs: [output],
        withPlaceholder,
      });
      all.renditions.push(...renditions);
      all.placeholder ??= placeholder;
    }
    return all;
  }

  return {
    async fromOriginal(source, order) {
      const { original, media } = source;
      assertPixels(media, maxPixels);
      if (source.video) {
        return whileUnchanged(photos, original, async () =>
          decode(await posterOf(source, order.admit), order),
        );
      }
      assertFileSize(original, settings, 'GALLERY_MAX_PHOTO_MEGABYTES');
      const grant = memoryToDecode(original, media, maxBytes);
      return whileUnchanged(
        photos,
        original,
        async () =>
          (await throughThumbor(source, order)) ??
          withLocalCopy(photos, original, { signal }, (file) => decode(file, order, grant)),
      );
    },
    fromBytes: decode,
  };
}
