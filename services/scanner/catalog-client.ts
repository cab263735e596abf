import type {
  ApplyChangesRequestInit,
  CatalogServiceDefinition,
  Folder,
  GetInventoryResponse,
  Photo,
  ReserveIdsRequestInit,
  ReserveIdsResponse,
  ScanningServiceDefinition,
  SharedPictures,
} from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import type { CallOptions, Client, Peers } from '../platform/rpc/peers.js';
import { CATALOG, SCANNING } from '../platform/rpc/contracts.js';
import { TimeSlices } from '../platform/time-slices.js';
import { scannerError } from './error-codes.js';

const DEADLINE_MS = 120_000;
const FOLDERS_AT_ONCE = 200;
const PHOTOS_AT_ONCE = 250;

type Changes = Required<Omit<ApplyChangesRequestInit, 'lease' | 'format2Lease' | 'photos'>>;

/** One call carries changes of this weight: a photo weighs 1, and an album more. */
const CALL_WEIGHT = 1200;
const WEIGHTS: Partial<Record<keyof Changes, number>> = { albums: 5 };
/** A folder's record can be large. So many of its bytes weigh as much as a photo. */
const BYTES_A_WEIGHT = 2000;

/** During a rolling upgrade, any call may reach a replica of the first release. */
function fromUpgraded<T extends { knowsCollections: boolean }>(answer: T): T {
  if (!answer.knowsCollections) throw scannerError('catalog-not-upgraded');
  return answer;
}

/** The catalog as one scan uses it. */
export class CatalogClient {
  readonly #scanning: Client<ScanningServiceDefinition>;
  readonly #catalog: Client<CatalogServiceDefinition>;
  readonly #lease: string;
  readonly #options: CallOptions;
  #pending: Partial<Record<keyof Changes, unknown[]>> = {};
  #pendingWeight = 0;
  readonly #slices = new TimeSlices();

  constructor(peers: Peers, lease: string, signal: AbortSignal) {
    this.#scanning = peers.client(SCANNING);
    this.#catalog = peers.client(CATALOG);
    this.#lease = lease;
    this.#options = { signal, deadlineMs: DEADLINE_MS };
  }

  async inventory(): Promise<GetInventoryResponse> {
    return fromUpgraded(await this.#scanning.GetInventory({}, this.#options));
  }

  async *folders(wanted: readonly string[]): AsyncGenerator<Folder> {
    for (const paths of inBatches(wanted, FOLDERS_AT_ONCE / 4)) {
      yield* (await this.#scanning.GetFolders({ paths }, this.#options)).folders;
    }
  }

  /** In pages: the photos in these folders, the missing ones, or those that were added since a moment. */
  async *photos(where: readonly string[] | 'missing' | { addedSince: number }): AsyncGenerator<Photo[]> {
    const filters =
      where === 'missing'
        ? [{ missing: true }]
        : 'addedSince' in where
          ? [where]
          : inBatches(where, FOLDERS_AT_ONCE).map((folders) => ({ folders }));
    for (const filter of filters) {
      let afterId = 0;
      do {
        const page = fromUpgraded(await this.#scanning.ListPhotos({ ...filter, afterId }, this.#options));
        yield page.photos;
        afterId = page.nextAfterId;
      } while (afterId > 0);
    }
  }

  /** In pages. Unknown ids are left out. */
  async *photosById(wanted: readonly number[]): AsyncGenerator<Photo[]> {
    for (const ids of inBatches([...new Set(wanted)], PHOTOS_AT_ONCE)) {
      yield (await this.#catalog.GetPhotos({ ids }, this.#options)).photos;
    }
  }

  async *sharedPictures(wanted: readonly number[]): AsyncGenerator<SharedPictures> {
    for (const albumIds of inBatches(wanted, FOLDERS_AT_ONCE)) {
      yield* (await this.#scanning.CountSharedPictures({ albumIds }, this.#options)).pairs;
    }
  }

  /** Keeps the lease through work that does not give the event loop back. */
  async busyFor(busySeconds: number): Promise<void> {
    if (busySeconds > 0)
      await this.#scanning.ReportProgress({ lease: this.#lease, busySeconds }, this.#options);
  }

  async reserve(request: ReserveIdsRequestInit): Promise<ReserveIdsResponse> {
    const ids = await this.#scanning.ReserveIds(request, this.#options);
    if (request.collections && !ids.firstCollectionId) throw scannerError('catalog-not-upgraded');
    return ids;
  }

  /**
   * Gathers changes into calls of a bounded size. Write the fields in the order in which ApplyChanges applies
   * them, and end with `flush`.
   */
  async write<F extends keyof Changes>(field: F, items: Iterable<Changes[F][number]>): Promise<void> {
    for (const item of items) {
      const pending: unknown[] = (this.#pending[field] ??= []);
      pending.push(item);
      const bytes = typeof item === 'object' && 'memo' in item ? (item.memo?.length ?? 0) : 0;
      this.#pendingWeight += (WEIGHTS[field] ?? 1) + bytes / BYTES_A_WEIGHT;
      if (this.#pendingWeight >= CALL_WEIGHT) await this.flush();
      // Making a record takes time too.
      else if (this.#slices.isOver()) await this.#slices.next();
    }
  }

  async flush(): Promise<void> {
    if (this.#pendingWeight === 0) return;
    const changes = this.#pending as Partial<Changes>;
    [this.#pending, this.#pendingWeight] = [{}, 0];
    await this.#scanning.ApplyChanges({ ...changes, format2Lease: this.#lease }, this.#options);
  }
}
