import { displayKey } from '../../platform/storage/keys.js';

/** The usual extensions, as part of a regular expression. They only help to read names: content tells what a file is. */
export const MEDIA_EXTENSIONS = `(?:${[
  'jpe?g|png|gif|webp|avif|jxl|bmp|hei[cf]|hif|tiff?|psd',
  'dng|cr[23w]|nef|nrw|arw|sr[2fw]|raf|orf|rw[2l]|pef|x3f|3fr|iiq',
  'mov|mp4?|m4v|3g[p2]|avi|mkv|webm|m2?ts|mod|mpe?g|wmv',
].join('|')})`;

/** The form in which patterns see a key, and in which myks-gallery stored it. */
export const normalised = (key: string): string => displayKey(key).normalize('NFKC');

/** What a file's name shares with its other formats: IMG_1.CR2 and img_1.jpg have one stem. */
export function stemOf(name: string): string {
  return normalised(name)
    .replace(/(?<=.)\.[^.]*$/, '')
    .toLowerCase();
}
