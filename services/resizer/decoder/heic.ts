import { createRequire } from 'node:module';
import { bufferSource, readAll, unlessDamaged } from '../../media/byte-source.js';
import { readHeifHeaders, remainingOrientation } from '../../media/heif.js';
import type { Size } from '../../media/orientation.js';
import { assertPixels } from '../limits.js';
import { codesToSrgb, profileToSrgb } from './colour.js';
import { decodeWithFfmpeg } from './heic-ffmpeg.js';
import { readCodedImage } from './heic-tiles.js';
import { type DecodeContext, imageOf, type Picture, type Pixels, pixelsOf, upright } from './pixels.js';

/** The memory that each decoder takes for itself, and for each pixel. */
const FFMPEG_MEMORY = { fixed: 50e6, aPixel: 3 };
const WASM_MEMORY = { fixed: 30e6, aPixel: 12 };

/** What is used of libheif-js, whose own types leave its JavaScript layer out. */
interface Libheif {
  HeifDecoder: new () => {
    decoder: unknown;
    decode(bytes: Buffer): { handle: unknown; is_primary(): boolean; free(): void }[];
  };
  heif_colorspace: { heif_colorspace_RGB: unknown };
  heif_chroma: { heif_chroma_interleaved_RGB: unknown; heif_chroma_interleaved_RGBA: unknown };
  heif_js_decode_image2(
    handle: unknown,
    colourSpace: unknown,
    chroma: unknown,
  ): Promise<{
    message?: string;
    image: unknown;
    channels?: { width: number; height: number; stride: number; data: Uint8Array }[];
  }>;
  heif_image_release(image: unknown): void;
  heif_context_free(context: unknown): void;
}

/** Prebuilt sharp has no HEVC decoder. The pixels come turned by the file's own rotation, and in its colour space. */
async function decodeHevc(bytes: Buffer, channels: 3 | 4): Promise<Pixels> {
  const libheif = createRequire(import.meta.url)('libheif-js/wasm-bundle') as Libheif;
  const reader = new libheif.HeifDecoder();
  const images = reader.decode(bytes);
  try {
    const main = images.find((image) => image.is_primary()) ?? images[0];
    if (!main) throw new Error('the HEIF file holds no image');
    const { heif_chroma_interleaved_RGB: rgb, heif_chroma_interleaved_RGBA: rgba } = libheif.heif_chroma;
    const space = libheif.heif_colorspace.heif_colorspace_RGB;
    const decoded = await libheif.heif_js_decode_image2(main.handle, space, channels === 4 ? rgba : rgb);
    const [plane] = decoded.channels ?? [];
    if (!plane) throw new Error(decoded.message);
    const { width, height, stride } = plane;
    const rowBytes = width * channels;
    const data = Buffer.allocUnsafe(rowBytes * height);
    for (let row = 0; row < height; row += 1) {
      data.set(plane.data.subarray(row * stride, row * stride + rowBytes), row * rowBytes);
    }
    libheif.heif_image_release(decoded.image);
    return { data, width, height, channels };
  } finally {
    for (const image of images) image.free();
    libheif.heif_context_free(reader.decoder);
  }
}

export async function openHeic(bytes: Buffer, { maxPixels, claim, ffmpeg }: DecodeContext): Promise<Picture> {
  const headers = await readHeifHeaders(bufferSource(bytes));
  const { width, height, transparent, icc, colour } = headers;
  assertPixels({ width, height }, maxPixels);

  async function natively(size: Size): Promise<Pixels | undefined> {
    if (!ffmpeg || transparent) return undefined;
    const image = await unlessDamaged(() => readCodedImage(bufferSource(bytes)));
    if (!image) return undefined;
    // It holds the whole picture, and up to three tiles.
    claim(FFMPEG_MEMORY.fixed + FFMPEG_MEMORY.aPixel * (width * height + 3 * image.tilePixels));
    return decodeWithFfmpeg(ffmpeg, image, size);
  }

  async function inWebAssembly(size: Size): Promise<Pixels> {
    claim(WASM_MEMORY.fixed + WASM_MEMORY.aPixel * width * height);
    const full = await decodeHevc(bytes, transparent ? 4 : 3);
    return pixelsOf(imageOf(full).resize({ ...size, fit: 'fill' }));
  }

  const stored: Picture = {
    width,
    height,
    async decode(size) {
      const pixels = (await natively(size)) ?? (await inWebAssembly(size));
      if (icc) return profileToSrgb(pixels, await readAll(icc));
      return colour ? codesToSrgb(pixels, colour) : pixels;
    },
  };
  return upright(stored, await remainingOrientation(headers));
}
