import type { Kernel } from 'sharp';
import { formatOf } from '../../media/formats.js';
import type { Size } from '../../media/orientation.js';
import { placeholderOf } from '../../media/placeholder.js';
import { renditionSize } from '../../media/rendition-size.js';
import { type OpenFile, withOpenFile } from '../open-checked.js';
import { encode } from './encode.js';
import { type ClaimMemory, withinMemory } from './memory.js';
import { openPicture } from './pictures.js';
import { imageOf, type Picture, type Pixels } from './pixels.js';
import type { Decoded, DecodeRequest, Output } from './protocol.js';

/** How often a decode's memory is looked at. That costs time, and only a TIFF has no estimate to go by. */
const MEMORY_CHECK_MS = { tiff: 10, other: 100 };
/** As many pixels each way as a placeholder looks at. */
const PLACEHOLDER_SIDE = 48;

/** The smallest size of the whole picture from which every output can be taken. */
function sizeToDecode({ width, height }: Size, outputs: Output[]): Size {
  if (outputs.length === 0) {
    return { width: Math.min(width, PLACEHOLDER_SIDE), height: Math.min(height, PLACEHOLDER_SIDE) };
  }
  const whole = { width: 1, height: 1 };
  for (const { preset } of outputs) {
    const size = renditionSize(preset, width, height);
    const scale = preset.crop ? Math.max(size.width / width, size.height / height) : 0;
    whole.width = Math.max(whole.width, size.width, Math.round(width * scale));
    whole.height = Math.max(whole.height, size.height, Math.round(height * scale));
  }
  return whole;
}

/** The shrunken pixels are held twice while they are turned. Encoders other than JPEG's hold them again. */
function memoryToEncode({ width, height }: Size, outputs: Output[]): number {
  return width * height * (outputs.every(({ format }) => format === 'jpeg') ? 7 : 14);
}

/** The sides of the blocks that a JPEG's decoder averages when it shrinks by more than half. */
const BLOCK_SIDES = [8, 4];
/** Of what would undo the blur in full. With more, a tile is heavier than one that is made from the large view. */
const SHARPENING = 0.8;
/** Sharpening a larger rendition would add a tenth to its cost. */
const MAX_TILE_SIDE = 480;

/**
 * Averaging blocks blurs a rendition whose pixels are not much larger than those blocks. This gives what undoes
 * that: a block of w pixels has a variance of w² / 12, and a kernel of -a, 1 + 2a, -a takes 2a of it away.
 */
function sharpeningFor(picture: Picture, size: Size): Kernel | undefined {
  const shrunk = Math.min(picture.width / size.width, picture.height / size.height);
  // sharp passes over a side that is nearly the whole factor.
  const side = BLOCK_SIDES.find((each) => Math.floor(shrunk) > each);
  if (!picture.shrinksInBlocks || !side || Math.min(size.width, size.height) > MAX_TILE_SIDE)
    return undefined;
  const a = (SHARPENING * (side / shrunk) ** 2) / 24;
  return { width: 3, height: 3, scale: 1, kernel: [0, -a, 0, -a, 1 + 4 * a, -a, 0, -a, 0] };
}

async function renderAll(picture: Picture, request: DecodeRequest, claim: ClaimMemory): Promise<Decoded> {
  const { outputs, options } = request;
  const size = sizeToDecode(picture, outputs);
  claim(memoryToEncode(size, outputs));
  let pixels: Pixels | undefined;
  const still = async (): Promise<Pixels> => (pixels ??= await picture.decode(size));
  const renditions: Buffer[] = [];
  for (const { preset, format, animated } of outputs) {
    const image = (animated ? picture.animation?.() : undefined) ?? imageOf(await still());
    const own = renditionSize(preset, picture.width, picture.height);
    image.resize({ ...own, fit: preset.crop ? 'cover' : 'fill' });
    // One that is shrunk further from the decoded pixels loses that blur with them.
    const kernel =
      own.width === size.width || own.height === size.height ? sharpeningFor(picture, size) : undefined;
    if (kernel) image.convolve(kernel);
    renditions.push(await encode(image, format, options));
  }
  return { renditions, placeholder: request.withPlaceholder ? placeholderOf(await still()) : undefined };
}

export function render(request: DecodeRequest): Promise<Decoded> {
  const { input, maxPixels, maxBytes, ffmpeg } = request;
  const renderFrom = (content: OpenFile | Buffer, head: Buffer): Promise<Decoded> =>
    withinMemory(maxBytes, MEMORY_CHECK_MS[formatOf(head) === 'tiff' ? 'tiff' : 'other'], async (claim) =>
      renderAll(await openPicture(content, { maxPixels, claim, ffmpeg }), request, claim),
    );
  if (Buffer.isBuffer(input)) return renderFrom(input, input);
  return withOpenFile(input, (file) => renderFrom(file, file.head));
}
