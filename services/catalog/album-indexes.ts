import { setTimeout as pause } from 'node:timers/promises';
import type {
  GetAlbumIndexesRequest,
  GetAlbumTilesRequest,
  GetAlbumTilesResponseInit,
  PackedAlbumIndexInit,
} from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import type { Log } from '../platform/log.js';
import { buildIndex, indexFormat } from './build-index.js';
import type { AlbumRecord, CatalogStore, IndexRecord } from './store/store.js';

/** An answer ends at the album that takes it past either of these. */
const ANSWER_BYTES = 4 * 1024 * 1024;
const ANSWER_MS = 1000;
/** MongoDB holds no larger document. Such an index is made whenever a gateway asks for it. */
const STORED_BYTES = 15 * 1024 * 1024;
const ALBUMS_A_STEP = 10;
/** Between steps, to leave the process free for visitors. */
const PAUSE_MS = 20;

type Made = IndexRecord & { tiles: Buffer };

const NO_ALBUM = { id: 0, revision: 0, roster: Buffer.alloc(0) };

/**
 * Keeps an index of each album, from which gateways answer the timeline, the search and the map.
 * An index is for one revision of its album. They are made in the background between scans, so
 * a scan spends no time on them. One that is asked for sooner is made then.
 * An album's tiles are made and dropped with its index.
 */
export class AlbumIndexes {
  readonly #store: CatalogStore;
  readonly #log: Log;
  /** The catalog's revision when every index was last found up to date. */
  #completeAt = -1;

  constructor(store: CatalogStore, log: Log) {
    this.#store = store;
    this.#log = log;
  }

  async get({ albumIds, revisions }: GetAlbumIndexesRequest): Promise<PackedAlbumIndexInit[]> {
    const deadline = performance.now() + ANSWER_MS;
    const stored = new Map((await this.#store.indexes.get(albumIds)).map((record) => [record.id, record]));
    const answers: PackedAlbumIndexInit[] = [];
    const made: Made[] = [];
    let bytes = 0;
    for (const [place, id] of albumIds.entries()) {
      let record = stored.get(id);
      let manifest: Buffer | undefined;
      if (!record || record.revision !== revisions[place] || record.format !== indexFormat()) {
        const [album = NO_ALBUM] = await this.#store.albums.get([id]);
        const fresh = (record = await this.#make(album));
        if (album !== NO_ALBUM) made.push(fresh);
        if (album.revision !== revisions[place]) manifest = album.roster;
      }
      answers.push({ packed: record.packed, manifest });
      bytes += record.packed.length + (manifest?.length ?? 0);
      if (bytes > ANSWER_BYTES || performance.now() > deadline) break;
    }
    // A search works on a full disk too.
    await this.#keep(made).catch((err: unknown) =>
      this.#log.warn({ err }, 'Could not store the index of an album'),
    );
    return answers;
  }

  /** Makes nothing: a gateway that gets none reads the photos of its page, which costs less than an index. */
  async tiles({ albumId, revision, photoIds }: GetAlbumTilesRequest): Promise<GetAlbumTilesResponseInit> {
    const [record] = await this.#store.tiles.get([albumId]);
    if (record?.revision !== revision || record.format !== indexFormat()) return {};
    return { tiles: record.packed, placeholders: await this.#store.placeholders.get(photoIds) };
  }

  /** Makes the indexes that are out of date, and drops those of albums that have gone. A scan interrupts it. */
  async catchUp(signal: AbortSignal): Promise<void> {
    const { albums, counters, indexes, scans, tiles } = this.#store;
    const isScanning = async (): Promise<boolean> => (await scans.lease()).expiresAt > Date.now();
    const revision = await counters.read('revision');
    if (revision === this.#completeAt || (await isScanning())) return;

    const stamps = await indexes.stamps();
    const outdated = new Map((await albums.revisions()).map((album) => [album.id, album.revision]));
    const gone = stamps.flatMap(({ id }) => (outdated.has(id) ? [] : id));
    await tiles.remove(gone);
    await indexes.remove(gone);
    for (const stamp of stamps) {
      if (stamp.revision === outdated.get(stamp.id) && stamp.format === indexFormat())
        outdated.delete(stamp.id);
    }
    for (const ids of inBatches([...outdated.keys()], ALBUMS_A_STEP)) {
      if (await isScanning()) return;
      // A gateway may have asked for some of them since.
      const done = (await indexes.get(ids)).filter(
        ({ id, revision, format }) => revision === outdated.get(id) && format === indexFormat(),
      );
      const made: Made[] = [];
      for (const album of await albums.get(ids.filter((id) => !done.some((each) => each.id === id)))) {
        made.push(await this.#make(album));
      }
      await this.#keep(made);
      await pause(PAUSE_MS, undefined, { signal });
    }
    this.#completeAt = revision;
  }

  async #make(album: Pick<AlbumRecord, 'id' | 'revision' | 'roster'>): Promise<Made> {
    const built = await buildIndex(this.#store.photos, album);
    return { id: album.id, revision: album.revision, format: indexFormat(), ...built };
  }

  async #keep(records: Made[]): Promise<void> {
    const storable = records.filter(({ packed }) => packed.length <= STORED_BYTES);
    if (storable.length === 0) return;
    // The index is last, since its stamp says that both are up to date.
    await this.#store.tiles.put(storable.map(({ tiles, ...record }) => ({ ...record, packed: tiles })));
    await this.#store.indexes.put(storable.map(({ tiles: _tiles, ...record }) => record));
  }
}
