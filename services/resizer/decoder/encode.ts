import type { Sharp } from 'sharp';
import type { EncodingOptions } from '../../media/encoding-options.js';
import type { ImageFormat } from '../../media/renditions.js';

/** sharp cannot write 4:2:2, so that gets the next finer one. Pillow's numbers are 0, 1 and 2, or -1 for its default. */
function chromaOf(subsampling: string | number | undefined): string {
  return [0, 1, '4:4:4', '4:2:2'].includes(subsampling ?? -1) ? '4:4:4' : '4:2:0';
}

/** sharp writes no metadata unless asked to. */
export function encode(image: Sharp, format: ImageFormat, options: EncodingOptions): Promise<Buffer> {
  switch (format) {
    case 'jpeg': {
      const { quality = 82, optimize = false, progressive = false, subsampling } = options.JPEG ?? {};
      const chromaSubsampling = chromaOf(subsampling);
      return image
        .flatten({ background: '#fff' })
        .jpeg({ quality, optimiseCoding: optimize, progressive, chromaSubsampling })
        .toBuffer();
    }
    case 'png': {
      const { optimize = false, compress_level: level = 6 } = options.PNG ?? {};
      return image.png({ compressionLevel: optimize ? 9 : level, adaptiveFiltering: true }).toBuffer();
    }
    case 'gif':
      return image.gif({ effort: options.GIF?.optimize ? 7 : 2 }).toBuffer();
    case 'webp': {
      const { quality = 80, lossless = false, method = 2 } = options.WEBP ?? {};
      return image.webp({ quality, lossless, effort: method }).toBuffer();
    }
    case 'avif': {
      const { quality = 55, speed = 7, subsampling } = options.AVIF ?? {};
      return image
        .avif({ quality, effort: Math.max(0, 9 - speed), chromaSubsampling: chromaOf(subsampling) })
        .toBuffer();
    }
  }
}
