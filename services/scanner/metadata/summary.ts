import type { Media } from '../../generated/catalog.js';
import { wallClock } from './dates.js';
import type { Notes } from './facts.js';
import { cleanText } from './text.js';

const MAX_CAPTION = 2000;
const MAX_KEYWORDS = 100;
const MAX_WORD = 100;

/** What cameras and programs write where a person's caption would go. */
const BOILERPLATE = new RegExp(
  `^(?:${[
    '(?:(?:olympus|kodak|konica|minolta|sanyo|pentax|casio|toshiba|benq|traveler|medion|ge) (?:[\\w-]+ ){0,3})?digital (?:still )?camera',
    '(?:sony|minolta) dsc|samsung(?: csc| camera pictures| techwin)?|<[^<>]*(?:samsung|digimax|kenox|vluu)[^<>]*>',
    'exif_jpeg_\\w+|jpeg|picture|image|default|untitled|my beautiful picture|camera',
    // Huawei's shooting modes.
    'cof|dav|sdr|mde|rhdr|hdr(?:pl)?|nor|edf|oznor[a-z]{0,3}|fbt|btf|ptr|rpt|rbt|bst|bty',
    'dcim[\\\\/].*|(?:created with|processed with|lead technologies) .*',
    '(?:img|dsc[fn]?|pict|dji|gopr|pxl|p)[_-]?\\d{4,}\\S*',
  ].join('|')})$`,
  'i',
);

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
    const value = pick(note);
    if (value) return value;
  }
  return '';
}

/** Settles what several blocks of metadata say. The first is EXIF, or what a video has in its place. */
export function summarise(
  notes: readonly Notes[],
): Pick<Media, 'capturedAt' | 'caption' | 'keywords' | 'camera' | 'livePhotoId'> {
  const make = firstOf(notes, (note) => cleanText(note.make, MAX_WORD));
  const model = firstOf(notes, (note) => cleanText(note.model, MAX_WORD));
  const camera = cameraOf(make, model);
  const isCaption = (text: string): boolean =>
    /[\p{L}\p{N}\p{Extended_Pictographic}]/u.test(text) &&
    !BOILERPLATE.test(text) &&
    ![make, model, camera].some((name) => name.toLowerCase() === text.toLowerCase());
  // People's edits go to XMP and IPTC, so those come before EXIF. Any description comes before a title.
  const edited = [...notes.slice(1), ...notes.slice(0, 1)];
  const captions = [0, 1, 2].flatMap((rank) =>
    edited.map((note) => cleanText(note.captions?.[rank], MAX_CAPTION)),
  );
  const keywords = notes
    .flatMap((note) => note.keywords?.slice(0, MAX_KEYWORDS) ?? [])
    .map((word) => cleanText(word, MAX_WORD));
  return {
    capturedAt:
      firstOf(notes, (note) => wallClock(note.taken)) || firstOf(notes, (note) => wallClock(note.created)),
    caption: captions.find(isCaption) ?? '',
    keywords: [...new Set(keywords)].filter(Boolean).slice(0, MAX_KEYWORDS),
    camera,
    livePhotoId: firstOf(notes, (note) => cleanText(note.livePhotoId, MAX_WORD)),
  };
}
