import { MEDIA_EXTENSIONS, normalised } from './keys.js';

/** What a file's name says of its place in a shot. */
export interface ShotName {
  /** Shared by the files that makers name as one shot. "IMG_1(1)" keeps its number: it is another photo. */
  key: string;
  /** -1 for a file that is named as an original, 0 for a plain name, and more for each later edit. */
  edits: number;
  /** Only a motion photo, or its clip, is named like this. */
  motion: boolean;
}

const MEDIA_EXTENSION = new RegExp(`(?<=.)\\.${MEDIA_EXTENSIONS}$`);

/** What Google Photos, Lightroom and people add to an edit's name, in their languages. */
const EDIT_WORDS = [
  'edit(?:ed|ado|ada|at|ar)?|ha editado|adjusted|retouched|cropped',
  'bearbeitet|bearbeiten|bewerkt|bewerken|modifié|modifiée|modifier|modificato|modifica',
  'redigerad|redigerat|redigert|redigeret|muokattu|edytowane|upraveno|upravené|szerkesztett|düzenlendi',
  'измененный|изменено|змінено|編集済み|編集|已修改|已编辑|编辑|已編輯|編輯|수정됨|편집',
  // Named after the program.
  'enhanced(?:-(?:nr|sr|rd))*|dxo(?:_deepprime\\w*)?',
].join('|');
const EDIT = new RegExp(
  `(?<=.)(?:${[
    `[-_ ](?:${EDIT_WORDS})`,
    // Only a frame's own number can have a second edit: "wedding-edited-2" and "-3" are different photos.
    `(?<=\\d(?:-\\p{L}{1,12}){0,2})[-_ ](?:${EDIT_WORDS})[-_ ]?([1-9])`,
    // HOLIDA~1 and HOLIDA~2 are different photos too, whose names were cut to eight characters for DOS.
    '~(\\d\\d?)(?<!^.{8})',
  ].join('|')})$`,
  'u',
);
/** Takeout cuts a name to 47 characters, even within its "-edited". */
const CUT_LENGTHS = [46, 47];
const CUT_WORDS =
  'edited|bearbeitet|bewerkt|modifié|modificato|editado|ha editado|edytowane|redigerad|muokattu|編集済み';
// The copy that a sync tool sets aside in a conflict counts as an earlier state, like an original.
const ORIGINAL =
  /(?<=.)(?:[-_.]orig(?:inal)?|\.sync-conflict-[\w-]{1,40}|_conflict-\d{8}-\d{6}| \([^()]{0,60}conflicted copy[^()]{0,60}\))$/;
// What downloaders for iCloud add to the name of a Live Photo's clip.
const CLIP = /(?<=.)(?:_hevc|-live)$/;
const COUNTER = /(?<=.) ?\(\d{1,4}\)$/;
// IMG_E0200 and IMG_O0200. An iPhone gives saved pictures four letters of its own: ABCD0200 and ABCDE0200.
const APPLE = /^([Ii][Mm][Gg]_|[A-Z]{4}(?=E))([EeOo])(?=\d{4}(?!\d))/;
// PXL_20240504_080000000.RAW-01.MP.COVER, .PORTRAIT.ORIGINAL, .NIGHT, .VB-02.MAIN.
const PIXEL = /^(pxl_\d{8}_\d{9})((?:\.[a-z_]+(?:-\d\d)?)+)$/;

// Earlier Pixels: 00000PORTRAIT_00000_BURST20200418222652648, and the same with the blur as …_COVER.
const PIXEL_PORTRAIT = /^\d{5}[a-z]{0,3}(portrait)_\d{5}(_burst\d{17})(_cover)?$/;

/** No real name has more marks than this, and a long one must not cost more. */
const MOST_MARKS = 8;

const withoutExtension = (name: string): string => name.replace(/(?<=.)\.[^.]*$/, '');

function findCutEdit(stem: string): RegExpExecArray | null {
  const cut = CUT_LENGTHS.includes(stem.length) ? /-([\p{L} ]+)$/u.exec(stem) : null;
  return cut && `|${CUT_WORDS}`.includes(`|${cut[1]}`) ? cut : null;
}

export function readShotName(name: string): ShotName {
  let key = withoutExtension(normalised(name));
  const apple = APPLE.exec(key)?.[2]?.toLowerCase();
  let edits = apple === 'e' ? 1 : 0;
  let original = apple === 'o';
  key = (apple ? key.replace(APPLE, '$1') : key).toLowerCase();

  let counters = '';
  for (let marks = 0; marks < MOST_MARKS; marks += 1) {
    const counter = COUNTER.exec(key);
    const edit = EDIT.exec(key);
    const unedited = ORIGINAL.exec(key);
    const cut = edit ? null : findCutEdit(key);
    const mark = counter ?? edit ?? cut ?? unedited ?? MEDIA_EXTENSION.exec(key) ?? CLIP.exec(key);
    if (!mark) break;
    if (counter) counters += counter[0].trim();
    if (edit) edits += Math.max(1, Number(edit[1] ?? edit[2] ?? 1));
    if (cut) edits += 1;
    if (unedited) original = true;
    key = key.slice(0, mark.index);
  }

  const portrait = PIXEL_PORTRAIT.exec(key);
  if (portrait) {
    key = `${portrait[1]}${portrait[2]}`;
    original ||= !portrait[3];
  }
  const [, pixel, modes = ''] = PIXEL.exec(key) ?? [];
  // Video Boost: the COVER is the phone's draft, and MAIN the finished video.
  if (modes.endsWith('.main')) edits += 1;
  return {
    key: (pixel ?? key.replace(/^mvimg_/, 'img_')) + counters,
    edits: edits === 0 && original ? -1 : edits,
    motion: /^mvimg_|\.mp(?:[.~]|$)/i.test(name),
  };
}

const COPY_WORDS =
  'copy|kopie|copie|copia|cópia|kopia|kopi|kopio|kopya|másolat|копия|копія|コピー|副本|拷贝|拷貝|복사본|사본';
/** Marks that do not prove two files to be one shot, but suggest it. */
const LOOSE_MARKS = new RegExp(
  [
    `^(?:${COPY_WORDS})(?: \\(\\d+\\))? (?:of|von|de|di|van|av|af) `,
    `(?:(?: -)?[-_ ]|の)(?:${COPY_WORDS})(?:[-_ ]?\\d{1,3})?$`,
    // "(1)", "(another copy)", "(Ann's conflicted copy 2023-01-31)", "(Large)".
    ` ?\\((?:\\d{1,4}|[^()]{0,60}(?:${COPY_WORDS}|conflict|konflikt|conflit)[^()]{0,60}|edited|small|medium|large)\\)$`,
    `[-_ ](?:${EDIT_WORDS})[-_ ]?\\d{1,3}$|~\\d\\d?$`,
    '[-_ ](?:nik|effects|smile|mix|animation|collage|motion|pano|hdr|bokeh|crop|bw|sw|final|export(?:ed)?)$',
    '[-_ ](?:resized?|scaled|small|medium|large|web|thumb|preview|v\\d\\d?|\\d{3,4}x\\d{3,4})$',
  ].join('|'),
);
// After a camera's own number, a short one counts exports: IMG_0200-2, DSC_0200_01, "IMG_0200 2".
// Three digits count the frames of a Samsung's burst.
const NUMBERED_EXPORT =
  /^((?:img|_mg|_?dsc[fn]?|imgp|pict|dji|gopr|p)_?\d{4,7}|(?:[a-z]+_)?\d{8}_\d{6,9})[-_ ]\d\d?$/;

/**
 * A name without its case, its extensions and the marks of edits and copies. Files with one stem may be the
 * same picture, so it errs towards equal stems. Frames that differ in their own number never share one.
 */
export function shotStemOf(name: string): string {
  let stem = readShotName(name).key;
  for (let marks = 0; marks < MOST_MARKS; marks += 1) {
    const shorter = stem.replace(LOOSE_MARKS, '').replace(NUMBERED_EXPORT, '$1');
    if (shorter === stem || shorter === '') break;
    stem = readShotName(`${shorter}.jpg`).key;
  }
  return stem;
}
