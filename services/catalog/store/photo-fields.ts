import type { Photo } from '../../generated/catalog.js';
import { folderOf } from '../../platform/storage/keys.js';
import { foldForSearch } from '../../platform/text.js';

export function folderOfPhoto({ original }: Photo): string {
  return folderOf(original?.key ?? '');
}

/** What a search looks through. Empty for a photo that none should find. */
export function searchTextOf({ media, missing }: Photo): string {
  if (!media || missing || (media.caption === '' && media.keywords.length === 0)) return '';
  return foldForSearch([media.caption, ...media.keywords].join(' ').replaceAll('\0', ' ')).trim();
}
