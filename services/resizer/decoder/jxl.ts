import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { init } from '@jsquash/jxl/decode.js';
import { assertPixels } from '../limits.js';
import { type Picture, pictureOf } from './pixels.js';

type Libjxl = Awaited<ReturnType<typeof init>>;

let loaded: Promise<Libjxl> | undefined;

/** The library would `fetch` its WebAssembly unless it is handed the bytes. */
function load(): Promise<Libjxl> {
  const path = createRequire(import.meta.url).resolve('@jsquash/jxl/codec/dec/jxl_dec.wasm');
  return init({ wasmBinary: new Uint8Array(readFileSync(path)).buffer });
}

/** The library tells nothing before it has decoded the whole picture, which comes upright and in sRGB. */
export async function openJxl(bytes: Buffer, maxPixels: number): Promise<Picture> {
  const image = (await (loaded ??= load())).decode(bytes as Buffer<ArrayBuffer>);
  if (!image) throw new Error('the JPEG XL file is damaged, or of a kind that the decoder does not know');
  assertPixels(image, maxPixels);
  const { data, width, height } = image;
  const rgba = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return pictureOf({ data: rgba, width, height, channels: 4 });
}
