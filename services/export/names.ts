/** Under the 255 that file systems allow, with room for a number. */
const STEM_BYTES = 200;

const FORBIDDEN = /[\p{Cc}<>:"/\\|?*\u202a-\u202e\u2066-\u2069]/gu;
/** Windows takes these for devices, whatever extension follows. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

function cutTo(bytes: number, text: string): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

function validParts(filename: string): { stem: string; extension: string } {
  const name = filename
    .toWellFormed()
    .normalize('NFC')
    .replace(FORBIDDEN, '_')
    .replace(/[. ]+$/, '');
  const extension = /\.[^.]{1,10}$/u.exec(name)?.[0] ?? '';
  const stem = cutTo(STEM_BYTES, name.slice(0, name.length - extension.length).replace(/^[. ]+/, ''));
  const safe = stem.replace(/[. ]+$/, '') || 'photo';
  return { stem: DEVICE.test(safe) ? `_${safe}` : safe, extension };
}

/** The same for names that Windows or macOS takes for one. */
function folded(name: string): string {
  return name.toLowerCase().toUpperCase().normalize('NFD');
}

/** Gives what turns each file name in turn into one that is new, and valid on Windows and macOS. */
export function entryNamer(): (filename: string) => string {
  // For each name in use, the last number that was tried after it.
  const taken = new Map<string, number>();
  return (filename) => {
    const { stem, extension } = validParts(filename);
    const wanted = folded(stem + extension);
    let number = taken.get(wanted) ?? 1;
    let name = stem + extension;
    while (taken.has(folded(name))) name = `${stem} (${++number})${extension}`;
    taken.set(folded(name), 1).set(wanted, number);
    return name;
  };
}
