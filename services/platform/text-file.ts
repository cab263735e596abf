/** Decodes a file that a person saved: UTF-8, or UTF-16 as Windows writes it. Throws rather than guess. */
export function decodeTextFile(bytes: Uint8Array): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) encoding = 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) encoding = 'utf-16be';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes('\0')) return text;
  } catch {
    // Reported below.
  }
  const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
  const line = lines.findIndex((each) => each.includes('\ufffd') || each.includes('\0')) + 1;
  throw new Error(`its line ${line} is neither UTF-8 nor UTF-16, so save it again as UTF-8`);
}
