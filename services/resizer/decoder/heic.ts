import { createRequire } from 'node:module';
import { bufferSource, readAll } from '../../media/byte-source.js';
import { readHeifHeaders, remainingOrientation } from '../../media/heif.js';
import { assertPixels } from '../limits.js';
import { codesToSrgb, profileToSrgb } from './colour.js';
import { imageOf, type Picture, type Pixels, pixelsOf, upright } from './pixels.js';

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

export async function openHeic(bytes: Buffer, maxPixels: number): Promise<Picture> {
  const headers = await readHeifHeaders(bufferSource(bytes));
  const { width, height, transparent, icc, colour } = headers;
  assertPixels({ width, height }, maxPixels);
  const stored: Picture = {
    width,
    height,
    async decode(size) {
      const full = await decodeHevc(bytes, transparent ? 4 : 3);
      const pixels = await pixelsOf(imageOf(full).resize({ ...size, fit: 'fill' }));
      if (icc) return profileToSrgb(pixels, await readAll(icc));
      return colour ? codesToSrgb(pixels, colour) : pixels;
    },
  };
  return upright(stored, await remainingOrientation(headers));
}
