import type { Collection } from '../../generated/catalog.js';
import type { CollectionTree } from './collection-tree.js';
import type { VisibleAlbum, VisiblePhoto } from './view.js';

/** A collection as one viewer may know it. It has no path, and leads to nothing that is hidden from them. */
export interface VisibleCollection {
  readonly id: number;
  readonly name: string;
  readonly description: string;
  /** Unset at the top, and where the viewer may not know the collection above. */
  readonly parent: VisibleCollection | undefined;
  /** The one with the newest album first. */
  readonly children: readonly VisibleCollection[];
  /** Those directly in it, `ownAlbum` included, newest first. */
  readonly albums: readonly VisibleAlbum[];
  /** The photos of the folder itself. */
  readonly ownAlbum: VisibleAlbum | undefined;
  /** At every depth. Never 0. */
  readonly albumCount: number;
  /** Of those albums' dates, as 2023-01-31. */
  readonly firstDate: string;
  readonly lastDate: string;
}

interface Node extends VisibleCollection {
  name: string;
  parent: Node | undefined;
  children: Node[];
  albums: VisibleAlbum[];
  ownAlbum: VisibleAlbum | undefined;
  albumCount: number;
  firstDate: string;
  lastDate: string;
}

/** What the tree asks about its viewer. */
interface TreeViewer {
  knows(collectionId: number): boolean;
  photo(id: number): VisiblePhoto | undefined;
  photoIds(album: VisibleAlbum): number[];
  photoCount(album: VisibleAlbum): number;
}

/**
 * The collections that a viewer may know, around some albums that open for them. It grows upwards from those
 * albums and stops at the first collection that the viewer may not know. So an album in such a collection stands
 * alone, a known collection in one is at the top, and a collection that leads to no album does not exist.
 */
export class VisibleTree {
  readonly #tree: CollectionTree;
  readonly #viewer: TreeViewer;
  readonly #nodes = new Map<number, Node>();
  readonly #byAlbum = new Map<number, Node>();
  readonly #photoCounts = new Map<number, number>();
  /** Those with no parent, the one with the newest album first. */
  readonly top: readonly VisibleCollection[];
  /** Each comes before those in it. */
  readonly all: readonly VisibleCollection[];

  /** The albums come newest first. */
  constructor(tree: CollectionTree, albums: readonly VisibleAlbum[], viewer: TreeViewer) {
    this.#tree = tree;
    this.#viewer = viewer;
    for (const album of albums) this.#add(album);
    this.top = [...this.#nodes.values()].filter(({ parent }) => !parent);
    this.all = this.top.flatMap((collection) => withDescendants(collection));
  }

  collection(id: number): VisibleCollection | undefined {
    return this.#nodes.get(id);
  }

  /** Unset for an album that stands alone. */
  collectionOf({ id }: Pick<VisibleAlbum, 'id'>): VisibleCollection | undefined {
    return this.#byAlbum.get(id);
  }

  /** The collections above an album, from the top down. A folder that is both is not above itself. */
  breadcrumbs(album: Pick<VisibleAlbum, 'id'>): VisibleCollection[] {
    const collection = this.collectionOf(album);
    return pathTo(collection?.ownAlbum?.id === album.id ? collection.parent : collection);
  }

  /** At every depth: a collection's albums come before those of the collections in it. */
  albumsBelow(collection: VisibleCollection): VisibleAlbum[] {
    return withDescendants(collection).flatMap(({ albums }) => albums);
  }

  /** The visible photos of `albumsBelow`. */
  photoCount(collection: VisibleCollection): number {
    let count = this.#photoCounts.get(collection.id);
    if (count === undefined) {
      count = 0;
      for (const album of collection.albums) count += this.#viewer.photoCount(album);
      for (const child of collection.children) count += this.photoCount(child);
      this.#photoCounts.set(collection.id, count);
    }
    return count;
  }

  /** The cover that an admin chose, if the viewer sees that photo in an album below the collection. */
  chosenCover(collection: VisibleCollection): VisiblePhoto | undefined {
    const photo = this.#viewer.photo(this.#tree.get(collection.id)?.coverPhotoId ?? 0);
    return photo?.album && pathTo(this.collectionOf(photo.album)).includes(collection) ? photo : undefined;
  }

  /** The chosen cover, or else that of its own album, of its newest album or of a collection in it. */
  cover(collection: VisibleCollection): VisiblePhoto | undefined {
    const { ownAlbum, albums, children } = collection;
    let cover = this.chosenCover(collection) ?? (ownAlbum && this.#albumCover(ownAlbum));
    for (const album of albums) cover ??= this.#albumCover(album);
    for (const child of children) cover ??= this.cover(child);
    return cover;
  }

  /** Changes with anything that the tree shows, apart from what the albums themselves hold. */
  fingerprint(): string {
    return JSON.stringify(
      this.all.map((each) => [
        [each.id, each.parent?.id, each.ownAlbum?.id, this.chosenCover(each)?.id],
        [each.name, each.description],
        each.albums.map(({ id }) => id),
      ]),
    );
  }

  #albumCover(album: VisibleAlbum): VisiblePhoto | undefined {
    const ids = this.#viewer.photoIds(album);
    return this.#viewer.photo(ids.includes(album.coverPhotoId) ? album.coverPhotoId : (ids[0] ?? 0));
  }

  #add(album: VisibleAlbum): void {
    const collection = this.#tree.collectionOf(album);
    const holder = this.#nodeOf(collection);
    if (!holder) return;
    this.#byAlbum.set(album.id, holder);
    holder.albums.push(album);
    if (album.source?.path === collection?.path) {
      holder.ownAlbum = album;
      // The two are one page, which keeps the name that an admin gave to either.
      if (holder.name === collection?.scannedName && album.name !== album.source?.name)
        holder.name = album.name;
    }
    const lastDate = album.endDate || album.date;
    for (let node: Node | undefined = holder; node; node = node.parent) {
      node.albumCount += 1;
      node.firstDate = album.date || node.firstDate;
      if (lastDate > node.lastDate) node.lastDate = lastDate;
    }
  }

  #nodeOf(collection: Collection | undefined): Node | undefined {
    if (!collection || !this.#viewer.knows(collection.id)) return undefined;
    const { id, name, description } = collection;
    let node = this.#nodes.get(id);
    if (!node) {
      node = {
        id,
        name,
        description,
        parent: this.#nodeOf(this.#tree.parentOf(collection)),
        children: [],
        albums: [],
        ownAlbum: undefined,
        albumCount: 0,
        firstDate: '',
        lastDate: '',
      };
      node.parent?.children.push(node);
      this.#nodes.set(id, node);
    }
    return node;
  }
}

/** From the top down to this collection, which is the last. */
export function pathTo(collection: VisibleCollection | undefined): VisibleCollection[] {
  const path: VisibleCollection[] = [];
  for (let each = collection; each; each = each.parent) path.push(each);
  return path.reverse();
}

function withDescendants(
  collection: VisibleCollection,
  found: VisibleCollection[] = [],
): VisibleCollection[] {
  found.push(collection);
  for (const child of collection.children) withDescendants(child, found);
  return found;
}
