import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import sharp from 'sharp';
import { bufferSource } from '../../../services/media/byte-source.js';
import { formatOf } from '../../../services/media/formats.js';
import { planCleaning } from '../../../services/media/location/clean.js';
import { cleanedBytes, rangeToRead } from '../../../services/media/location/plan.js';
import { ffmpeg } from './ffmpeg.js';

let libheif;

/** A range of the cleaned file, made from the original in chunks of this length. Undefined where it is refused. */
export async function clean(bytes, range = { start: 0, end: bytes.length - 1 }, chunkBytes = 65_536) {
  const plan = await planCleaning(bufferSource(bytes));
  if (!plan) return undefined;
  const { start, end } = rangeToRead(plan, range);
  const [chunks, cleaned] = [[], []];
  for (let at = start; at <= end; at += chunkBytes)
    chunks.push(bytes.subarray(at, Math.min(end + 1, at + chunkBytes)));
  for await (const chunk of cleanedBytes(plan, range, chunks)) cleaned.push(chunk);
  return Buffer.concat(cleaned);
}

const digest = (pixels) => createHash('sha256').update(pixels).digest('hex');

function decodeHeic(bytes) {
  libheif ??= createRequire(import.meta.url)('libheif-js/wasm-bundle');
  const image = new libheif.HeifDecoder().decode(bytes).find((each) => each.is_primary());
  const [width, height] = [image.get_width(), image.get_height()];
  const data = new Uint8ClampedArray(width * height * 4);
  return new Promise((resolve) => image.display({ data, width, height }, resolve));
}

/** A digest of the decoded picture, and of the sound too. */
export async function decoded(bytes, frames = '') {
  const format = formatOf(bytes);
  if (format === 'mov') {
    const { bytes: sums, printed } = ffmpeg(
      bytes,
      `-v error -i IN -map 0:v -map 0:a? ${frames}-f streamhash sums`,
    );
    return `${sums}${printed}`;
  }
  if (format === 'heic') return digest((await decodeHeic(bytes)).data);
  const picture = sharp(bytes, { animated: true, failOn: 'error' });
  const { orientation, icc, loop, delay } = await picture.metadata();
  return { orientation, icc, loop, delay, pixels: digest(await picture.raw().toBuffer()) };
}

/** What cleaning must not change. A value of 0, such as a thumbnail's orientation, says nothing. */
const LASTING =
  /^(DateTimeOriginal|CreateDate|CreationDate|DateCreated|OffsetTime\w*|Orientation|Rotation|ColorSpace|ProfileDescription|HDRGainMap\w+|GainMapMax)$/;
export const lasting = (tags) =>
  new Set(tags.filter(([name, value]) => LASTING.test(name) && value !== 0).map(String));
export const warnings = (tags) => tags.filter(([name]) => /^(Warning|Error)$/.test(name)).map(String);
export const mapValues = async (files, change) =>
  Object.fromEntries(
    await Promise.all(Object.entries(files).map(async ([name, bytes]) => [name, await change(bytes)])),
  );
