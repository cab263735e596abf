import type { Scope } from '../../generated/access.js';
import type { GetRevisionsResponse } from '../../generated/gateway.js';
import type { Bus } from '../../platform/bus/bus.js';
import { ACCESS_CHANGED, CATALOG_CHANGED } from '../../platform/bus/subjects.js';
import type { Peers } from '../../platform/rpc/client.js';
import { ACCESS, CATALOG } from '../../platform/rpc/contracts.js';
import { AccessCache, type Credential, NOBODY, type Standing } from './access-cache.js';
import { CatalogCache } from './catalog-cache.js';
import { ScopeSets } from './scope-sets.js';
import { View } from './view.js';

/** Hands out views, and only while both leases hold. Otherwise it rejects as `unavailable`. */
export class Views {
  readonly #access: AccessCache;
  readonly #catalog: CatalogCache;
  readonly #unsubscribe: (() => void)[];
  /** A view remembers its lists and counts, so it is kept while its standing and the catalog last. */
  #views = new WeakMap<Standing, View>();

  constructor(peers: Peers, bus: Bus) {
    this.#access = new AccessCache(peers.client(ACCESS));
    this.#catalog = new CatalogCache(peers.client(CATALOG));
    this.#unsubscribe = [
      bus.subscribe(ACCESS_CHANGED, () => this.#access.lease.expire()),
      bus.subscribe(CATALOG_CHANGED, () => this.#catalog.lease.expire()),
    ];
  }

  /** `{}` is the public. */
  async of(credential: Credential): Promise<View> {
    await this.#hold();
    const standing = await this.#access.resolve(credential);
    const kept = this.#views.get(standing);
    if (kept?.isCurrent) return kept;
    // The other kept views are out of date too, and each would hold an old library in memory.
    if (kept) this.#views = new WeakMap();
    const view = new View(standing, this.#catalog);
    this.#views.set(standing, view);
    return view;
  }

  /** What a scope from a dry run would show. */
  async supposing(scope: Scope | null): Promise<View> {
    await this.#hold();
    return new View({ viewer: NOBODY, scope: new ScopeSets(scope) }, this.#catalog);
  }

  /** The next view waits for both services to confirm their revisions. */
  expire(): void {
    this.#access.lease.expire();
    this.#catalog.lease.expire();
  }

  async revisions(): Promise<GetRevisionsResponse> {
    await this.#hold();
    return { accessRevision: this.#access.revision, catalogRevision: this.#catalog.library.revision };
  }

  close(): void {
    for (const unsubscribe of this.#unsubscribe) unsubscribe();
  }

  /** Access comes last: following the catalog can take long enough for a lease to run out. */
  async #hold(): Promise<void> {
    await this.#catalog.lease.hold();
    await this.#access.lease.hold();
  }
}
