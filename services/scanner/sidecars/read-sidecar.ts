import { z } from 'zod';
import type { Position } from '../../generated/catalog.js';
import { hasText } from '../../media/byte-source.js';
import { messageOf } from '../../platform/errors.js';
import { decodeTextFile } from '../../platform/text-file.js';
import { scannerError } from '../error-codes.js';
import { dateAt, parseDate, refines, type TaggedDate } from '../metadata/dates.js';
import type { Notes } from '../metadata/facts.js';
import { positionAt } from '../metadata/position.js';
import { summarise } from '../metadata/summary.js';
import { parseXmp, valueOf, valuesOf, type XmpNode } from '../metadata/xmp-tree.js';
import { notesOfXmpTree } from '../metadata/xmp.js';

/** What a sidecar says, as plain data. What it does not state is left out or empty. */
export interface Sidecar {
  taken?: TaggedDate;
  /** When the file was made or uploaded. It counts only for a file with no date of its own. */
  created?: TaggedDate;
  /** A description. Its title is not repeated here. */
  caption: string;
  title: string;
  keywords: string[];
  people: string[];
  position: Position | null;
  rating?: number;
  /** It says that it was written for a RAW file. */
  forRaw?: boolean;
}

/** Room for an editor's masks and history. Check a file's size against it before fetching the file. */
export const MAX_SIDECAR_BYTES = 4 * 1024 * 1024;
const NOT_RAW = /^(?:jpe?g|hei[cf]|hif|tiff?|png|psd|avif|jxl|webp|mov|mp4)$/i;

/** A field of another shape is passed over, so that a change by Google costs only that field. */
const lenient = <T extends z.ZodType>(field: T): z.ZodCatch<z.ZodOptional<T>> =>
  field.optional().catch(undefined);
const digits = z.union([z.number(), z.string().trim().min(1).transform(Number)]);
const moment = lenient(z.object({ timestamp: digits }));
const place = lenient(z.object({ latitude: digits, longitude: digits }));
/** Its `title` is the file's name, and no title. */
const TAKEOUT = z.object({
  description: lenient(z.string()),
  photoTakenTime: moment,
  creationTime: moment,
  geoData: place,
  geoDataExif: place,
  people: lenient(z.array(z.object({ name: lenient(z.string()) }))),
  tags: lenient(z.array(z.string())),
  trashed: lenient(z.boolean()),
});

function sidecarOf(notes: Notes): Sidecar {
  const { caption, title, keywords, people, position, rating } = summarise([notes]);
  return { taken: notes.taken, created: notes.created, caption, title, keywords, people, position, rating };
}

/** Some programs write only the paths of tags, such as Places/France/Paris. darktable adds some for itself. */
function keywordsOf(root: XmpNode): string[] {
  const own = (tags: string[]): string[] => tags.filter((tag) => !tag.startsWith('darktable|'));
  const lastParts = (name: string, separator: string): string[] =>
    own(valuesOf(root, name)).map((path) => path.slice(path.lastIndexOf(separator) + 1));
  const automatic = new Set(
    valuesOf(root, 'lr:hierarchicalSubject').flatMap((path) =>
      path.startsWith('darktable|') ? path.split('|') : [],
    ),
  );
  const flat = own(valuesOf(root, 'dc:subject')).filter((word) => !automatic.has(word));
  return flat.length > 0
    ? flat
    : [...lastParts('lr:hierarchicalSubject', '|'), ...lastParts('digiKam:TagsList', '/')];
}

function readXmpSidecar(text: string): Sidecar {
  const { root, fault } = parseXmp(text.trimStart());
  if (fault) throw new Error(fault);
  const [main = {}, other = {}] = notesOfXmpTree(root);
  const taken =
    main.taken && other.taken && refines(other.taken, main.taken) ? other.taken : (main.taken ?? other.taken);
  const extension = valueOf(root, 'photoshop:SidecarForExtension');
  return {
    ...sidecarOf({
      ...main,
      taken,
      created: main.created ?? other.created,
      captions: main.captions?.slice(0, 1),
      title: main.title ?? valueOf(root, 'photoshop:Headline'),
      keywords: keywordsOf(root),
    }),
    forRaw: extension !== undefined && !NOT_RAW.test(extension),
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    // The parser's own message quotes the file.
    throw new Error('it is not well-formed JSON', { cause });
  }
}

function readTakeoutSidecar(text: string): Sidecar {
  const { data } = TAKEOUT.safeParse(parseJson(text));
  // An album's JSON has neither time, and nor has that of another program.
  if (!data?.photoTakenTime && !data?.creationTime) return sidecarOf({});
  const [taken, uploaded] = [data.photoTakenTime?.timestamp, data.creationTime?.timestamp];
  const date = taken ? dateAt(taken * 1000) : undefined;
  return sidecarOf({
    // Where Google knew no date, it gives that of the upload.
    ...(taken === uploaded ? { created: date } : { taken: date }),
    captions: [data.description],
    keywords: data.tags,
    people: data.people?.flatMap(({ name }) => name ?? []),
    position: [data.geoData, data.geoDataExif]
      .map((at) => positionAt(at?.latitude, at?.longitude))
      .find(Boolean),
    rating: data.trashed ? -1 : undefined,
  });
}

/** The camcorders that record MOD and TOD files keep the date in a small file beside each. */
function readMoiSidecar(bytes: Buffer): Sidecar {
  if (!hasText(bytes, 0, 'V6') || bytes.length < 14) throw new Error("it is not a camcorder's MOI file");
  const [month, day, hour, minute] = [...bytes.subarray(8, 12)].map((part) => String(part).padStart(2, '0'));
  const second = String(Math.floor(bytes.readUInt16BE(12) / 1000)).padStart(2, '0');
  return sidecarOf({
    taken: parseDate(`${bytes.readUInt16BE(6)}:${month}:${day} ${hour}:${minute}:${second}`),
  });
}

/** Throws `unprocessable` or `too-large`, with a sentence for the report. The photo can do without it. */
export function readSidecar(name: string, bytes: Buffer): Sidecar {
  if (bytes.length > MAX_SIDECAR_BYTES) {
    throw scannerError('sidecar-too-large', { limit: MAX_SIDECAR_BYTES / 2 ** 20 });
  }
  try {
    if (bytes.length === 0) throw new Error('it is empty');
    if (/\.moi$/i.test(name)) return readMoiSidecar(bytes);
    const text = decodeTextFile(bytes);
    return /\.json$/i.test(name) ? readTakeoutSidecar(text) : readXmpSidecar(text);
  } catch (cause) {
    throw scannerError('sidecar-unreadable', { detail: messageOf(cause), cause });
  }
}
