import { formatOf } from '../../media/formats.js';
import type { Size } from '../../media/orientation.js';
import { renditionSize } from '../../media/rendition-size.js';
import { needsTooMuchMemory } from '../limits.js';
import { type OpenFile, withOpenFile } from '../open-checked.js';
import { encode } from './encode.js';
import { openPicture } from './pictures.js';
import { imageOf, type Picture, type Pixels } from './pixels.js';
import type { DecodeRequest, Output } from './protocol.js';

const MEMORY_CHECK_MS = 10;

/** The smallest size of the whole picture from which every output can be taken. */
function sizeToDecode({ width, height }: Size, outputs: Output[]): Size {
  const whole = { width: 1, height: 1 };
  for (const { preset } of outputs) {
    const size = renditionSize(preset, width, height);
    const scale = preset.crop ? Math.max(size.width / width, size.height / height) : 0;
    whole.width = Math.max(whole.width, size.width, Math.round(width * scale));
    whole.height = Math.max(whole.height, size.height, Math.round(height * scale));
  }
  return whole;
}

async function renderAll(picture: Picture, { outputs, options }: DecodeRequest): Promise<Buffer[]> {
  let pixels: Pixels | undefined;
  const renditions: Buffer[] = [];
  for (const { preset, format, animated } of outputs) {
    const image =
      (animated ? picture.animation?.() : undefined) ??
      imageOf((pixels ??= await picture.decode(sizeToDecode(picture, outputs))));
    image.resize({
      ...renditionSize(preset, picture.width, picture.height),
      fit: preset.crop ? 'cover' : 'fill',
    });
    renditions.push(await encode(image, format, options));
  }
  return renditions;
}

/**
 * Rejects once this process has grown by more than `maxBytes`. sharp works on another thread, which goes on
 * until the pool ends the process, as it does after every failure.
 */
function withinMemory<T>(maxBytes: number, work: () => Promise<T>): Promise<T> {
  const before = process.memoryUsage.rss();
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      if (process.memoryUsage.rss() - before > maxBytes) reject(needsTooMuchMemory(maxBytes));
    }, MEMORY_CHECK_MS);
    work()
      .finally(() => clearInterval(timer))
      .then(resolve, reject);
  });
}

export async function render(request: DecodeRequest): Promise<Buffer[]> {
  const { input, maxPixels, maxBytes } = request;
  const renderFrom = (content: OpenFile | Buffer, head: Buffer): Promise<Buffer[]> => {
    const work = async (): Promise<Buffer[]> => renderAll(await openPicture(content, maxPixels), request);
    // What a TIFF needs depends on every tag of every page, so it is measured and not estimated.
    return formatOf(head) === 'tiff' ? withinMemory(maxBytes, work) : work();
  };
  if (Buffer.isBuffer(input)) return renderFrom(input, input);
  return withOpenFile(input, (file) => renderFrom(file, file.head));
}
