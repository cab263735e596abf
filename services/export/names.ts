/** Under the 255 that file systems allow, with room for a number. */
const STEM_BYTES = 200;

/** So that a path through the deepest tree stays under the 4,096 bytes that Linux allows. */
const FOLDER_BYTES = 100;

const FORBIDDEN = /[\p{Cc}<>:"/\\|?*\u202a-\u202e\u2066-\u2069]/gu;
/** Windows takes these for devices, whatever extension follows. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

function cutTo(bytes: number, text: string): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

type Kind = 'file' | 'folder';

/** For each name in use in a folder, the last number that was tried after it. */
type TakenNames = Map<string, number>;

/** A folder of an archive. Folders are told apart as objects, and not by name. */
export interface Folder {
  name: string;
  parent: Folder | undefined;
}

function validParts(filename: string, kind: Kind): { stem: string; extension: string } {
  const isFile = kind === 'file';
  const name = filename
    .toWellFormed()
    .normalize('NFC')
    .replace(FORBIDDEN, '_')
    .replace(/[. ]+$/, '');
  const extension = (isFile && /\.[^.]{1,10}$/u.exec(name)?.[0]) || '';
  const stem = cutTo(
    isFile ? STEM_BYTES : FOLDER_BYTES,
    name.slice(0, name.length - extension.length).replace(/^[. ]+/, ''),
  );
  const safe = stem.replace(/[. ]+$/, '') || (isFile ? 'photo' : 'folder');
  return { stem: DEVICE.test(safe) ? `_${safe}` : safe, extension };
}

/** The same for names that Windows or macOS takes for one. */
function folded(name: string): string {
  return name.toLowerCase().toUpperCase().normalize('NFD');
}

/** Gives what turns each file name in turn into one that is new, and valid on Windows and macOS. */
export function entryNamer(kind: Kind = 'file', taken: TakenNames = new Map()): (filename: string) => string {
  return (filename) => {
    const { stem, extension } = validParts(filename, kind);
    const wanted = folded(stem + extension);
    let number = taken.get(wanted) ?? 1;
    let name = stem + extension;
    while (taken.has(folded(name))) name = `${stem} (${++number})${extension}`;
    taken.set(folded(name), 1).set(wanted, number);
    return name;
  };
}

interface NamedFolder {
  /** Empty, or ending in a slash. */
  path: string;
  taken: TakenNames;
}

/** As `entryNamer`, for files in folders. No two files or folders in one folder get the same name. */
export function pathNamer(): (filename: string, folder?: Folder) => string {
  const top: NamedFolder = { path: '', taken: new Map() };
  const known = new Map<Folder, NamedFolder>();

  function nameFolder(folder: Folder | undefined): NamedFolder {
    if (!folder) return top;
    let named = known.get(folder);
    if (!named) {
      const { path, taken } = nameFolder(folder.parent);
      known.set(
        folder,
        (named = { path: `${path}${entryNamer('folder', taken)(folder.name)}/`, taken: new Map() }),
      );
    }
    return named;
  }

  return (filename, folder) => {
    const { path, taken } = nameFolder(folder);
    return path + entryNamer('file', taken)(filename);
  };
}
