// Makes the tree of collections match a scan's albums, in access and in the catalog. Every scan compares
// the whole tree, so one that was killed halfway leaves nothing that the next does not put right.
import type { PlacementInit, PlaceTreeResponse } from '../generated/access.js';
import type { Collection, GetInventoryResponse } from '../generated/catalog.js';
import { highestId, MAX_ID } from '../platform/ids.js';
import { indexBy } from '../platform/index-by.js';
import type { AccessClient } from './access-client.js';
import type { IdOf } from './apply.js';
import type { CatalogClient } from './catalog-client.js';
import { sizeOfAlbum } from './match/albums.js';
import { describeTree, describeTreeReviews } from './plan/describe-tree.js';
import type { Plan } from './plan/plan.js';
import { type CollectionStep, planTree, type ScannedTreeAlbum, type TreePlan } from './plan/tree.js';
import type { Report } from './report.js';

export interface TreeDependencies {
  catalog: CatalogClient;
  access: AccessClient;
  report: Report;
  isAway: (folder: string) => boolean;
  dryRun: boolean;
}

interface Placements {
  collections: PlacementInit[];
  albums: PlacementInit[];
}

type CollectionIds = (step: CollectionStep | undefined) => number;

function placementsOf({ collections, albums, missing }: TreePlan, idOf: CollectionIds): Placements {
  return {
    collections: [
      ...collections.map((step) => ({
        id: idOf(step),
        parentId: idOf(step.parent),
        sourceAlbumIds: step.sourceAlbumIds,
      })),
      ...missing.map(({ id }) => ({ id, missing: true })),
    ],
    albums: albums.map(({ album, sourceAlbumIds, parent, doubtful }) => ({
      id: album.id,
      parentId: idOf(parent),
      missing: album.missing,
      doubtfulCollectionId: doubtful?.id,
      sourceAlbumIds,
    })),
  };
}

/** The records that the catalog does not have just so. */
function changedRecords({ collections, missing }: TreePlan, idOf: CollectionIds): Partial<Collection>[] {
  return [
    ...missing.flatMap((collection) => (collection.missing ? [] : { ...collection, missing: true })),
    ...collections
      .filter(({ action, name, match }) => action !== 'keep' || name !== match?.collection.scannedName)
      .map((step) => ({ id: idOf(step), path: step.path, scannedName: step.name })),
  ];
}

export class TreeUpdate {
  readonly #dependencies: TreeDependencies;
  readonly #collections: readonly Collection[];
  readonly #albums = new Map<number, ScannedTreeAlbum>();
  /** How many photos each album has, or last had. */
  readonly #sizes = new Map<number, number>();

  constructor({ albums, collections }: GetInventoryResponse, dependencies: TreeDependencies) {
    this.#dependencies = dependencies;
    this.#collections = collections;
    for (const album of albums) {
      const { id, missing } = album;
      const path = album.source?.path ?? '';
      const pathBefore = missing ? undefined : path;
      this.#albums.set(id, { id, path, missing, pathBefore, holds: 'files', sourceAlbumIds: [] });
      this.#sizes.set(id, sizeOfAlbum(album));
    }
  }

  /** Takes in what a plan does to albums. */
  note({ albums, missingAlbums, replacedCopies }: Plan, idOf: IdOf): void {
    for (const step of albums) {
      const id = idOf(step);
      const count = step.photos.length + step.scanned.untouched;
      const origins = indexBy(step.photos, ({ match }) =>
        match && match.photo.albumId !== id ? [match.photo.albumId] : [],
      );
      const sourceAlbumIds = [...origins].flatMap(([from, { length }]) =>
        this.#isSource(from, length, count) ? from : [],
      );
      const { pathBefore } = this.#albums.get(id) ?? {};
      const holds = step.match?.holds ?? 'others';
      this.#albums.set(id, { id, path: step.source.path, missing: false, pathBefore, holds, sourceAlbumIds });
      if (!step.match) this.#sizes.set(id, count);
    }
    for (const { id } of missingAlbums) {
      const album = this.#albums.get(id);
      if (album) album.missing = true;
    }
    for (const { id } of replacedCopies.albums) this.#albums.delete(id);
  }

  /**
   * First access gets the moves that let fewer people see something. Then `writeAlbums` runs, and the catalog
   * gets the collections. Last, access gets the moves that let more people see something. So nobody new sees an
   * album as it was before this scan.
   */
  async apply(writeAlbums: () => Promise<void> = () => Promise.resolve()): Promise<void> {
    const { catalog, access, report, isAway, dryRun } = this.#dependencies;
    const before = await access.tree();
    const plan = planTree({
      albums: [...this.#albums.values()],
      collections: this.#collections,
      before,
      isAway,
    });
    const aboveCollectionId = highestId([
      ...before.chosenCollectionIds,
      ...before.collections.map(({ id }) => id),
    ]);
    const idOf = await this.#reserveIds(plan, aboveCollectionId);
    const placements = placementsOf(plan, idOf);
    const describe = ({ reviews }: PlaceTreeResponse): void =>
      describeTreeReviews(report, reviews, plan, idOf);

    describeTree(report, plan);
    const first = await access.place({ ...placements, restrictOnly: true, dryRun });
    describe(first);
    if (dryRun) return;
    await writeAlbums();
    await catalog.write('collections', changedRecords(plan, idOf));
    await catalog.write(
      'forgottenCollectionIds',
      plan.forgotten.map(({ id }) => id),
    );
    await catalog.flush();
    if (!first.incomplete) return;
    await this.#addCopiedSources(placements, first.deferredAlbumIds);
    describe(await access.place(placements));
  }

  /** An album comes from another if it has half of that one's photos, or they are most of its own. */
  #isSource(otherId: number, shared: number, size: number): boolean {
    return shared * 2 >= (this.#sizes.get(otherId) ?? 0) || shared * 2 > size;
  }

  async #reserveIds({ collections }: TreePlan, aboveCollectionId: number): Promise<CollectionIds> {
    const { catalog, dryRun } = this.#dependencies;
    const added = collections.filter(({ match }) => !match);
    const firstId =
      dryRun || added.length === 0
        ? MAX_ID - added.length
        : (await catalog.reserve({ collections: added.length, aboveCollectionId })).firstCollectionId;
    const ids = new Map(added.map((step, index) => [step, firstId + index]));
    return (step) => (step ? (step.match?.collection.id ?? ids.get(step) ?? 0) : 0);
  }

  /** An album that is about to be shown may be a copy of one that the owner keeps from the same people. */
  async #addCopiedSources({ albums }: Placements, albumIds: readonly number[]): Promise<void> {
    const byId = new Map(albums.map((placement) => [placement.id, placement]));
    for await (const { albumId, otherAlbumId, count } of this.#dependencies.catalog.sharedPictures(
      albumIds,
    )) {
      if (this.#isSource(otherAlbumId, count, this.#sizes.get(albumId) ?? 0))
        byId.get(albumId)?.sourceAlbumIds?.push(otherAlbumId);
    }
  }
}
