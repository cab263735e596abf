// Where a collection, an album or a photo is in the tree, and what to call it.
import type { FolderTarget, TargetName } from '../api/sharing.js';
import type { Translator } from '../../i18n/translator.js';
import type { View } from '../view/view.js';
import { pathTo, type VisibleCollection } from '../view/visible-tree.js';

/** "2018", "06-12", "Day 1", "Roll 12" or "Photos": names that need the folder above them to mean something. */
const VAGUE_NAME =
  /^(\P{L}*|\p{L}+[\s_-]*\d{1,3}|photos?|pictures?|images?|videos?|misc|other|export|edited|raw|dcim)$/iu;

/** The collection that it follows when it has no policy. */
export function parentOf(
  view: View | undefined,
  target: TargetName,
  id: number,
): VisibleCollection | undefined {
  if (target === 'collection') return view?.collection(id)?.parent;
  return view?.tree.collectionOf({ id: target === 'album' ? id : (view.photo(id)?.album?.id ?? 0) });
}

/** From the top down. A folder that is both an album and a collection is not above itself. */
export function collectionsAbove(
  view: View | undefined,
  target: FolderTarget,
  id: number,
): VisibleCollection[] {
  return target === 'album' ? (view?.tree.breadcrumbs({ id }) ?? []) : pathTo(view?.collection(id)?.parent);
}

/** The collection that this album's folder is too. */
export function collectionOfSameFolder(
  view: View | undefined,
  albumId: number,
): VisibleCollection | undefined {
  const collection = parentOf(view, 'album', albumId);
  return collection?.ownAlbum?.id === albumId ? collection : undefined;
}

export function folderName(t: Translator, view: View | undefined, target: FolderTarget, id: number): string {
  const folder = view?.[target](id);
  if (folder) return folder.name || t('Untitled album');
  return target === 'album' ? t('a missing album') : t('a missing collection');
}

/** As "Holidays › California › Day 1". */
export function fullName(t: Translator, view: View | undefined, target: FolderTarget, id: number): string {
  return [
    ...collectionsAbove(view, target, id).map(({ name }) => name),
    folderName(t, view, target, id),
  ].join(' › ');
}

/** A name for those who see this folder without its collections. Undefined if its own name will do. */
export function suggestName(name: string, above: readonly string[]): string | undefined {
  const telling = above.findLastIndex((each) => !VAGUE_NAME.test(each));
  if (!VAGUE_NAME.test(name) || telling < 0) return undefined;
  return [...above.slice(telling), name].filter(Boolean).join(' – ');
}
