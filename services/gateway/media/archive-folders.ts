import type { ArchiveFolder } from '../../generated/export.js';
import { MAX_ARCHIVE_PHOTOS } from '../../media/archives.js';
import { indexBy } from '../../platform/index-by.js';
import { gatewayError } from '../error-codes.js';
import { knownDate } from '../../i18n/translator.js';
import type { View, VisibleAlbum } from '../view/view.js';
import type { VisibleCollection } from '../view/visible-tree.js';

/** What goes into the archive of a collection, in the form that the export service takes. */
interface CollectionContents {
  folders: ArchiveFolder[];
  photoIds: number[];
}

/** Names lose their folders' dates, so "2018 Birthday" and "2019 Birthday" get them back to tell them apart. */
function namerOf({ albums, ownAlbum, children }: VisibleCollection): (name: string, date: string) => string {
  const named = [...albums.filter((album) => album !== ownAlbum), ...children];
  const namesakes = indexBy(named, ({ name }) => [name.toLowerCase()]);
  return (name, date) => (namesakes.get(name.toLowerCase())?.length === 1 ? name : `${date} ${name}`);
}

/** All that the viewer may download below a collection. Folders have the names that its pages show. */
export function contentsOf(view: View, top: VisibleCollection): CollectionContents {
  const folders: ArchiveFolder[] = [];
  const photoIds: number[] = [];

  function addFolder(name: string, depth: number, album: VisibleAlbum | undefined): void {
    const ids = album ? view.downloadableIds(album) : [];
    folders.push({ name, depth, albumId: album?.id ?? 0, photoCount: ids.length });
    if (photoIds.length + ids.length > MAX_ARCHIVE_PHOTOS)
      throw gatewayError('collection-too-large', { limit: MAX_ARCHIVE_PHOTOS });
    for (const id of ids) photoIds.push(id);
  }

  function addCollection(collection: VisibleCollection, name: string, depth: number): void {
    const nameOf = namerOf(collection);
    addFolder(name, depth, collection.ownAlbum);
    for (const album of collection.albums.filter((each) => each !== collection.ownAlbum))
      addFolder(nameOf(album.name, knownDate(album.date, album.datePrecision)), depth + 1, album);
    for (const child of collection.children)
      addCollection(child, nameOf(child.name, child.firstDate.slice(0, 4)), depth + 1);
  }

  addCollection(top, '', 0);
  return { folders, photoIds };
}
