import { crc32 } from 'node:zlib';
import { type ByteSource, bufferSource, unlessDamaged } from '../byte-source.js';
import { rawProfile, readText, TEXT_TYPES } from '../png.js';
import { cleanExif } from './exif.js';
import { datesOfIptc } from './iptc.js';
import { ensure, kept, latin1, padded, type FilePart, uint32, written } from './plan.js';
import { cleanXmp } from './xmp.js';

/** The chunks of pixels, colour, animation and time, with the most bytes that each can hold. */
const KEPT = new Map(
  Object.entries({
    ...{ IHDR: 13, PLTE: 768, IDAT: Infinity, IEND: 0, tRNS: 256, bKGD: 6, pHYs: 9, tIME: 7 },
    ...{ gAMA: 4, cHRM: 32, sRGB: 1, iCCP: Infinity, sBIT: 4, cICP: 4, mDCV: 24, cLLI: 8 },
    ...{ acTL: 8, fcTL: 26, fdAT: Infinity },
  }),
);
/** By the case of its letters, a private chunk that readers pass over. */
const BLANK = 'blNk';
const XMP_KEYWORD = 'XML:com.adobe.xmp';
const IPTC_KEYWORD = 'Raw profile type iptc';
const DATE_KEYWORDS = ['Creation Time', 'create-date', 'date:create'];
/** As in ISO 8601, in EXIF or in a mail's header. */
const DATE = /^(\w{3}, )?(\d\d? \w{3} )?\d{4}[\d:.TZ +-]{0,30}(GMT|UTC)?$/;
const MAX_CHUNKS = 500_000;
const MAX_METADATA_BYTES = 32 * 1024 * 1024;

/** Gives the chunk's new type, and its new content in the same length. */
async function cleanChunk(type: string, content: Buffer): Promise<[string, Buffer]> {
  const { length } = content;
  const text =
    TEXT_TYPES.includes(type) &&
    (await unlessDamaged(() => readText({ type, content: bufferSource(content) })));
  const [keyword, value] = text || ['', Buffer.alloc(0)];
  const oldExif = /^Raw profile type (exif|APP1)$/.test(keyword) ? rawProfile(value) : undefined;
  const exif = cleanExif((type === 'eXIf' ? content : oldExif) ?? Buffer.alloc(0));
  if (exif.length > 0) return ['eXIf', padded(exif.subarray(exif[0] === 0x45 ? 6 : 0), length)];
  const xmp = keyword === XMP_KEYWORD ? cleanXmp(value) : Buffer.alloc(0);
  if (xmp.length > 0)
    return ['iTXt', padded(Buffer.concat([latin1(`${keyword}\0\0\0\0\0`), xmp]), length, 0x20)];
  const dates = keyword === IPTC_KEYWORD && datesOfIptc(rawProfile(value) ?? value);
  const iptc = dates && latin1(`${keyword}\0\nIPTC profile\n${dates.length}\n${dates.toString('hex')}`);
  if (iptc && iptc.length <= length) return ['tEXt', padded(iptc, length, 0x0a)];
  if (type === 'tEXt' && DATE_KEYWORDS.includes(keyword) && DATE.test(value.toString()))
    return [type, content];
  return [BLANK, Buffer.alloc(length)];
}

export async function planPng(file: ByteSource): Promise<FilePart[]> {
  const parts = [kept(0, 8)];
  for (let at = 8, type = '', metadataBytes = 0; type !== 'IEND';) {
    const header = await file.read(at, 8);
    const length = header.readUInt32BE(0);
    const end = at + 12 + length;
    type = header.toString('latin1', 4);
    ensure(end <= file.size && parts.length < MAX_CHUNKS, 'a whole chunk');
    if (length <= (KEPT.get(type) ?? -1)) parts.push(kept(at, end));
    else {
      metadataBytes += length;
      // A capital first letter marks a chunk that the picture cannot do without.
      ensure(/^[a-z][A-Za-z]{3}$/.test(type) && metadataBytes <= MAX_METADATA_BYTES, 'a chunk of metadata');
      const [newType, content] = await cleanChunk(type, await file.read(at + 8, length));
      const body = Buffer.concat([latin1(newType), content]);
      parts.push(written(at, Buffer.concat([uint32(length), body, uint32(crc32(body))])));
    }
    at = end;
  }
  return parts;
}
