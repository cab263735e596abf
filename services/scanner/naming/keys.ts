import { displayKey } from '../../platform/storage/keys.js';

/** The form in which patterns see a key, and in which myks-gallery stored it. */
export const normalised = (key: string): string => displayKey(key).normalize('NFKC');

/** What a file's name shares with its other formats: IMG_1.CR2 and img_1.jpg have one stem. */
export function stemOf(name: string): string {
  return normalised(name)
    .replace(/(?<=.)\.[^.]*$/, '')
    .toLowerCase();
}
