import { MEDIA_EXTENSIONS } from '../naming/keys.js';
import { readShotName } from '../naming/shot-names.js';

const MEDIA = new RegExp(`.\\.${MEDIA_EXTENSIONS}$`, 'i');
const VIDEO = /\.(?:mov|mp4?|mp~\d+|m4v|3g[p2]|avi|mkv|webm|m2?ts|[mt]od|mpe?g|wmv)$/i;
/** What Takeout writes of a whole album or account, in the languages in which it has been seen. */
const NOT_OF_ONE_PHOTO =
  /^(?:metadata|metadaten|métadonnées|metadatos|metadati|metadados|metadane|metadades|metagegevens|метаданные|метадані|メタデータ|元数据|中繼資料|메타데이터|print-subscriptions|shared_album_comments|user-generated-memory-titles)(?:\(\d+\))?\.json$/;
const SUPPLEMENT = '.supplemental-metadata';
/** Takeout cuts what comes before ".json" to this many characters. */
const CUT_LENGTH = 46;
/** Takeout's number for a second file of one name: "a(1).jpg" goes with "a.jpg(1).json". */
const NUMBERED = /^(.+)(\(\d{1,6}\))(\.[^.]*)?$/s;
/** Google's own creations from a photo, which may have no JSON of their own. */
const CREATION = /-(?:effects|smile|mix)(?=(?:\(\d+\))?\.[^.]*$)/i;

const folded = (name: string): string => name.normalize('NFC').toLowerCase();
const stemOf = (name: string): string =>
  name.slice(0, name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : undefined);

/** Whether `readSidecar` can read a file of this name. Other programs' sidecars are only passed over. */
export function isReadSidecar(name: string): boolean {
  return /.\.(?:xmp|json|moi)$/is.test(name) && !NOT_OF_ONE_PHOTO.test(folded(name));
}

/** Sidecars by the name of what they describe. */
class SidecarIndex {
  private readonly exact = new Map<string, string>();
  private readonly anyCase = new Map<string, string>();
  private readonly files: ReadonlySet<string>;

  /** `files` are the folder's other files. */
  constructor(files: ReadonlySet<string>) {
    this.files = files;
  }

  add(described: string, sidecar: string): void {
    if (!this.exact.has(described)) this.exact.set(described, sidecar);
    // "a.jpg" and "A.jpg" can be two photos, and then one's sidecar is not the other's.
    if (!this.files.has(described) && !this.anyCase.has(folded(described)))
      this.anyCase.set(folded(described), sidecar);
  }

  get(described: string): string | undefined {
    return this.exact.get(described) ?? this.anyCase.get(folded(described));
  }
}

/** Takes off ".supplemental-metadata", or as much of it as was left by the cut. */
function withoutSupplement(body: string): string {
  const ending = body.slice(stemOf(body).length).toLowerCase();
  return ending && (SUPPLEMENT.startsWith(ending) || ending === '.metadata') ? stemOf(body) : body;
}

/** How Takeout may have cut a long name. Exports differ in whether they count characters or bytes. */
function cutsOf(name: string): string[] {
  const composed = name.normalize('NFC');
  const byBytes = Buffer.from(composed)
    .toString('utf8', 0, CUT_LENGTH)
    .replace(/\ufffd$/, '');
  const cuts = [composed.slice(0, CUT_LENGTH + 1), composed.slice(0, CUT_LENGTH), byBytes];
  return [...new Set(cuts)].filter((cut) => cut !== composed);
}

/** Each file's own JSON. In the index, a slash, which no name has, comes before Takeout's number. */
function findOwnJson(files: readonly string[], index: SidecarIndex): Map<string, string> {
  const found = new Map<string, string>();
  const fileSet = new Set(files);
  const byCutName = new Map<string, string[]>();
  for (const file of files) {
    const [, stem, number, extension = ''] = NUMBERED.exec(file) ?? [];
    const unnumbered = `${stem}${extension}`;
    const whole = index.get(file) ?? (number && index.get(`${unnumbered}/${number}`));
    // The name of a file that was uploaded with no extension has none in its JSON.
    const shorter = [
      ...(number ? cutsOf(unnumbered).map((cut) => `${cut}/${number}`) : []),
      // A cut that takes the number off would lead to the JSON of the first file of that name.
      ...cutsOf(file).filter((cut) => !number || cut.includes(number) || !fileSet.has(unnumbered)),
      ...(MEDIA.test(file) ? [stemOf(file)] : []),
    ].find((described) => index.get(described));
    if (whole) found.set(file, whole);
    else if (shorter) addTo(byCutName, shorter, file);
  }
  for (const [described, claimants] of byCutName) {
    // Where several names were cut to one, nothing but Google's order tells which JSON is whose.
    const ambiguous = index.get(`${described}/(1)`) && new Set(claimants.map(shotOf)).size > 1;
    const sidecar = index.get(described);
    if (sidecar && !ambiguous) for (const file of claimants) found.set(file, sidecar);
  }
  return found;
}

function addTo(lists: Map<string, string[]>, key: string, value: string): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

const shotOf = (file: string): string => readShotName(file.replace(CREATION, '')).key;

/** Takeout writes no JSON for an edit or for a motion photo's clip. They take that of their original. */
function findJson(files: readonly string[], index: SidecarIndex): Map<string, string> {
  const found = findOwnJson(files, index);
  const [ofStills, ofVideos] = [new Map<string, string>(), new Map<string, string>()];
  for (const [file, sidecar] of found) {
    if (readShotName(file).edits <= 0 && !CREATION.test(file)) {
      (VIDEO.test(file) ? ofVideos : ofStills).set(shotOf(file), sidecar);
    }
  }
  for (const file of files) {
    const video = VIDEO.test(file);
    if (found.has(file) || !(video || MEDIA.test(file))) continue;
    const edit = readShotName(file).edits > 0 || CREATION.test(file);
    const shared =
      (edit && video ? ofVideos.get(shotOf(file)) : undefined) ??
      (edit || video ? ofStills.get(shotOf(file)) : undefined);
    if (shared) found.set(file, shared);
  }
  return found;
}

/**
 * Matches the sidecars among one folder's file names to the other files, best first: "a.jpg.xmp", "a.xmp",
 * Takeout's JSON, a camcorder's MOI. A file with no sidecar is left out, and one sidecar may serve several.
 */
export function findSidecars(names: readonly string[]): Map<string, string[]> {
  const result = new Map<string, string[]>();
  const sidecars = names.filter(isReadSidecar);
  if (sidecars.length === 0) return result;
  const files = names.filter((name) => !/\.(?:xmp|json|moi)$/i.test(name));
  const fileSet = new Set(files);
  const [xmp, json, moi] = [new SidecarIndex(fileSet), new SidecarIndex(fileSet), new SidecarIndex(fileSet)];
  let hasJson = false;
  for (const sidecar of sidecars) {
    const body = stemOf(sidecar);
    if (/xmp$/i.test(sidecar)) xmp.add(body, sidecar);
    else if (/moi$/i.test(sidecar)) moi.add(body, sidecar);
    else {
      hasJson = true;
      json.add(withoutSupplement(body), sidecar);
      const [, unnumbered, number, extension] = NUMBERED.exec(body) ?? [];
      if (unnumbered && !extension) json.add(`${withoutSupplement(unnumbered)}/${number}`, sidecar);
    }
  }
  const takeout = hasJson ? findJson(files, json) : undefined;
  const stills = new Set(
    files.filter((file) => MEDIA.test(file) && !VIDEO.test(file)).map((file) => folded(stemOf(file))),
  );
  for (const file of files) {
    const stem = stemOf(file);
    // "a.xmp" is the still's, since a video of that name may be years apart from it.
    const takesShortName = VIDEO.test(file) ? !stills.has(folded(stem)) : MEDIA.test(file);
    const found = [
      xmp.get(file),
      takesShortName && !fileSet.has(stem) ? xmp.get(stem) : undefined,
      takeout?.get(file),
      /\.[mt]od$/i.test(file) ? moi.get(stem) : undefined,
    ].filter((sidecar) => sidecar !== undefined);
    if (found.length > 0) result.set(file, found);
  }
  return result;
}
