import type { Exposure, Media } from '../../generated/catalog.js';
import type { Notes } from './facts.js';
import { cleanText } from './text.js';

const MAX_CAPTION = 2000;
const MAX_WORDS = 100;
const MAX_WORD = 100;
const IPTC_KEYWORD_BYTES = 64;

/** What cameras and programs write where a person's caption would go. */
const BOILERPLATE = new RegExp(
  `^(?:${[
    '(?:(?:olympus|kodak|konica|minolta|sanyo|pentax|casio|toshiba|benq|traveler|medion|ge|moultrie|samsung|fujifilm|vivitar|polaroid|praktica|agfaphoto|rollei|hp|aiptek|concord|jvc) (?:[\\w-]+ ){0,3})?digital (?:still |game )?camera',
    'digital ?(?:image|photo|picture|stillcamera)|dcf ?(?:v(?:er)?\\.? ?)?\\d\\.\\d+',
    '(?:sony|minolta) dsc|samsung(?: csc| camera pictures| techwin)?|<[^<>]*(?:samsung|digimax|kenox|vluu)[^<>]*>',
    'exif_jpeg_\\w+|jpeg|picture|image|default|untitled|my beautiful picture|camera',
    'exif[ _]jpeg|sa?msung digimax .*|binary comment|user comments?|autosave-file vom d-lab.*|jpeg encoder .*|oplus_\\d+|mediatek camera application',
    // Huawei's shooting modes.
    'cof|dav|sdr|mde|rhdr|hdr(?:pl)?|nor|edf|oznor[a-z]{0,3}|fbt|btf|ptr|rpt|rbt|bst|bty|(?:cof|dav|sdr|nor|ptr|fbt|rhdr|hdr|ozedf|mon|smart)(?:_(?:soft|vivi|vivid|mono))',
    'dcim[\\\\/].*|(?:created with|processed with|lead technologies) .*',
    '(?:img|dsc[fn]?|pict|dji|gopr|pxl|p)[_-]?\\d{4,}\\S*',
  ].join('|')})$`,
  'i',
);

/** What programs call a face that nobody has named. */
const NAMELESS_FACE = /^(?:unknown|unnamed|unconfirmed|ignored|f{16})$/i;
/** What cameras write for a lens that does not tell its name: "----", "0.0 mm f/0.0". */
const NO_LENS = /^(?:[-\s0.mf/]*|unknown.*|n\/a)$/i;

/** "Canon" and "Canon EOS 6D" make one name, and so do "NIKON CORPORATION" and "NIKON D750". */
function cameraOf(make: string, model: string): string {
  const brand = make.replace(
    /[\s,]+(?:corp|co\b|inc\b|ltd|company|imaging|optical|photo film|techwin|electronics).*/i,
    '',
  );
  const named = brand.split(' ').some((word) => model.toLowerCase().includes(word.toLowerCase()));
  return named ? model : `${brand} ${model}`.trim();
}

function firstOf(notes: readonly Notes[], pick: (note: Notes) => string | undefined): string {
  for (const note of notes) {
    const value = cleanText(pick(note), MAX_WORD);
    if (value) return value;
  }
  return '';
}

function wordsOf(notes: readonly Notes[], list: 'keywords' | 'people'): string[] {
  const words = notes.flatMap((note) => note[list]?.slice(0, MAX_WORDS) ?? []);
  return [...new Set(words.map((word) => cleanText(word, MAX_WORD)))].filter(Boolean).slice(0, MAX_WORDS);
}

/**
 * Programs write each keyword to IPTC as well as XMP. There it is cut to 64 bytes, and has a question mark
 * for each letter that the encoding lacks.
 */
function withoutSpoiltCopies(words: string[]): string[] {
  const isCopy = (word: string, of: string): boolean =>
    word.includes('?')
      ? word.length === of.length && word.split('').every((char, at) => char === '?' || char === of[at])
      : of.startsWith(word);
  return words.filter((word) => {
    const suspect = word.includes('?') || Buffer.byteLength(word) > IPTC_KEYWORD_BYTES - 4;
    return !suspect || !words.some((other) => other !== word && isCopy(word, other));
  });
}

function exposureOf(notes: readonly Notes[]): Exposure | null {
  const first = (field: keyof Exposure): number =>
    notes.map((note) => note.exposure?.[field] ?? 0).find((value) => value > 0 && value < 1e8) ?? 0;
  const exposure = {
    seconds: first('seconds'),
    fNumber: first('fNumber'),
    iso: Math.round(first('iso')),
    focalLengthMm: first('focalLengthMm'),
  };
  return Object.values(exposure).some(Boolean) ? exposure : null;
}

/** All but the date. `rating` is undefined where none is stated, which differs from no stars. */
export type Summary = Pick<
  Media,
  'caption' | 'title' | 'keywords' | 'people' | 'position' | 'camera' | 'lens' | 'exposure' | 'livePhotoId'
> & { rating?: number };

/** Settles what several blocks of metadata say. The first is EXIF, or what a video has in its place. */
export function summarise(notes: readonly Notes[]): Summary {
  const make = firstOf(notes, (note) => note.make);
  const model = firstOf(notes, (note) => note.model);
  const camera = cameraOf(make, model);
  const isCaption = (text: string): boolean =>
    /[\p{L}\p{N}\p{Extended_Pictographic}]/u.test(text) &&
    !BOILERPLATE.test(text) &&
    ![make, model, camera].some((name) => name.toLowerCase() === text.toLowerCase());
  const firstCaption = (texts: (string | undefined)[]): string =>
    texts.map((text) => cleanText(text, MAX_CAPTION)).find((text) => text && isCaption(text)) ?? '';
  // People's edits go to XMP and IPTC, so those come before EXIF. Any description comes before a title.
  const edited = [...notes.slice(1), ...notes.slice(0, 1)];
  const rating = edited.map((note) => note.rating ?? NaN).find((stars) => stars >= -1 && stars <= 5);
  return {
    caption: firstCaption([0, 1, 2].flatMap((rank) => edited.map((note) => note.captions?.[rank]))),
    title: firstCaption(edited.map((note) => note.title)),
    keywords: withoutSpoiltCopies(wordsOf(notes, 'keywords')),
    people: wordsOf(notes, 'people').filter((name) => !NAMELESS_FACE.test(name)),
    position: notes.find((note) => note.position)?.position ?? null,
    rating: rating && (rating < 0 ? -1 : Math.round(rating)),
    camera,
    lens: firstOf(notes, ({ lens }) => (lens && NO_LENS.test(lens.slice(0, MAX_WORD)) ? undefined : lens)),
    exposure: exposureOf(notes),
    livePhotoId: firstOf(notes, (note) => note.livePhotoId),
  };
}
