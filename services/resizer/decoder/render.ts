import type { Size } from '../../media/orientation.js';
import { renditionSize } from '../../media/rendition-size.js';
import { withOpenFile } from '../open-checked.js';
import { encode } from './encode.js';
import { openPicture } from './pictures.js';
import { imageOf, type Picture, type Pixels } from './pixels.js';
import type { DecodeRequest, Output } from './protocol.js';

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

export async function render(request: DecodeRequest): Promise<Buffer[]> {
  const { input, maxPixels } = request;
  if (Buffer.isBuffer(input)) return renderAll(await openPicture(input, maxPixels), request);
  return withOpenFile(input, async (file) => renderAll(await openPicture(file, maxPixels), request));
}
