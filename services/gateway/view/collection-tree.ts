import type { Album, Collection } from '../../generated/catalog.js';

const folderAbove = (path: string): string => path.slice(0, Math.max(path.lastIndexOf('/'), 0));

/** The catalog's collections, whoever may know them. What belongs to which follows from the paths. */
export class CollectionTree {
  /** The catalog's name for this list, so that it is sent again only when it has changed. */
  readonly version: string;
  readonly #byId: ReadonlyMap<number, Collection>;
  readonly #byPath: ReadonlyMap<string, Collection>;

  constructor(version = '', collections: readonly Collection[] = []) {
    const present = collections.filter(({ missing }) => !missing);
    this.version = version;
    this.#byId = new Map(present.map((collection) => [collection.id, collection]));
    this.#byPath = new Map(present.map((collection) => [collection.path, collection]));
  }

  get(id: number): Collection | undefined {
    return this.#byId.get(id);
  }

  parentOf({ path }: Collection): Collection | undefined {
    return this.#nearest(folderAbove(path));
  }

  /** The album of a folder that is also a collection belongs to that collection. */
  collectionOf({ source }: Pick<Album, 'source'>): Collection | undefined {
    return this.#nearest(source?.path ?? '');
  }

  #nearest(path: string): Collection | undefined {
    for (let folder = path; folder !== ''; folder = folderAbove(folder)) {
      const collection = this.#byPath.get(folder);
      if (collection) return collection;
    }
    return undefined;
  }
}
