import { isAscii, isUtf8 } from 'node:buffer';

// Windows-1252 from 0x80 to 0x9F, which Node's own decoder reads as Latin-1 in some versions.
const WINDOWS_1252 = '€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ';
const SHORTEST_IPTC_LIMIT = 32;

/** Turns the bytes of a text, up to its first zero, into that text. */
export type DecodeText = (bytes: Buffer) => string;

function decodeWindows1252(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** IPTC's fields have a length in bytes, at which writers cut UTF-8 in the middle of a character. */
function withoutCutCharacter(bytes: Buffer): Buffer | undefined {
  const last = bytes.findLastIndex((byte) => byte >= 0xc2);
  if (bytes.length < SHORTEST_IPTC_LIMIT || last < bytes.length - 3) return undefined;
  const whole = bytes.subarray(0, last);
  return !isAscii(whole) && isUtf8(whole) ? whole : undefined;
}

/** EXIF and IPTC rarely name their encoding truly. What is not UTF-8 is taken to be in the legacy encoding. */
export function textDecoderFor(legacyEncoding = 'windows-1252'): DecodeText {
  return (bytes) => {
    const end = bytes.indexOf(0);
    const text = end < 0 ? bytes : bytes.subarray(0, end);
    const utf8 = isUtf8(text) ? text : withoutCutCharacter(text);
    if (utf8) return utf8.toString();
    const legacy = new TextDecoder(legacyEncoding);
    return legacy.encoding === 'windows-1252' ? decodeWindows1252(text) : legacy.decode(text);
  };
}

export function decodeUtf16(bytes: Buffer, littleEndian: boolean): string {
  const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const marked =
    even[0] === 0xff && even[1] === 0xfe ? true : even[0] === 0xfe && even[1] === 0xff ? false : undefined;
  return ((marked ?? littleEndian) ? even : even.swap16()).toString('utf16le').split('\0', 1)[0] ?? '';
}

/** Composed, without control characters or padding, and no longer than `limit`. Line breaks stay. */
export function cleanText(text: string | undefined, limit: number): string {
  if (!text) return '';
  return text
    .trimStart()
    .slice(0, limit)
    .toWellFormed()
    .replace(/\r\n?/g, '\n')
    .replaceAll('\t', ' ')
    .replace(/[^\P{Cc}\n]|[\ufeff\ufffd]/gu, '')
    .trim()
    .normalize('NFC');
}
