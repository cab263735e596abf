import { displayKey } from '../../platform/storage/keys.js';

export const nameOf = (key: string): string => key.slice(key.lastIndexOf('/') + 1);
export const folderOf = (key: string): string => key.slice(0, Math.max(0, key.lastIndexOf('/')));
export const keyIn = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`);

/** The form in which patterns see a key, and in which myks-gallery stored it. */
export const normalised = (key: string): string => displayKey(key).normalize('NFKC');

/** What a file's name shares with its other formats: IMG_1.CR2 and img_1.jpg have one stem. */
export function stemOf(name: string): string {
  return normalised(name)
    .replace(/(?<=.)\.[^.]*$/, '')
    .toLowerCase();
}
