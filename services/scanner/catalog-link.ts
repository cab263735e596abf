import type {
  ApplyChangesRequestInit,
  Folder,
  GetInventoryResponse,
  Photo,
  ReserveIdsRequest,
  ReserveIdsResponse,
  ScanningServiceDefinition,
} from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import type { CallOptions, Client } from '../platform/rpc/client.js';

const DEADLINE_MS = 120_000;
const FOLDERS_AT_ONCE = 50;

export type Changes = Omit<ApplyChangesRequestInit, 'lease'>;

/** The catalog as one scan uses it. */
export class CatalogLink {
  readonly #client: Client<ScanningServiceDefinition>;
  readonly #lease: string;
  #writes = true;
  readonly #options: CallOptions;

  constructor(client: Client<ScanningServiceDefinition>, lease: string, signal: AbortSignal) {
    this.#client = client;
    this.#lease = lease;
    this.#options = { signal, deadlineMs: DEADLINE_MS };
  }

  get writes(): boolean {
    return this.#writes;
  }

  /** For a dry run or a held scan, which go through every step for the sake of the report. */
  stopWriting(): void {
    this.#writes = false;
  }

  inventory(): Promise<GetInventoryResponse> {
    return this.#client.GetInventory({}, this.#options);
  }

  async *folders(wanted: readonly string[]): AsyncGenerator<Folder> {
    for (const paths of inBatches(wanted, FOLDERS_AT_ONCE)) {
      yield* (await this.#client.GetFolders({ paths }, this.#options)).folders;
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
        const page = await this.#client.ListPhotos({ ...filter, afterId }, this.#options);
        yield page.photos;
        afterId = page.nextAfterId;
      } while (afterId > 0);
    }
  }

  /** Keeps the lease through work that does not give the event loop back. */
  async busyFor(busySeconds: number): Promise<void> {
    await this.#client.ReportProgress({ lease: this.#lease, busySeconds }, this.#options);
  }

  reserve(request: ReserveIdsRequest): Promise<ReserveIdsResponse> {
    return this.#client.ReserveIds(request, this.#options);
  }

  async apply(changes: Changes): Promise<void> {
    if (this.#writes) await this.#client.ApplyChanges({ ...changes, lease: this.#lease }, this.#options);
  }
}
