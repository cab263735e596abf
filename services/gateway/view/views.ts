import type { Scope } from '../../generated/access.js';
import type { GetRevisionsResponse } from '../../generated/gateway.js';
import type { Bus } from '../../platform/bus/bus.js';
import { ACCESS_CHANGED, CATALOG_CHANGED } from '../../platform/bus/subjects.js';
import type { Peers } from '../../platform/rpc/client.js';
import { ACCESS, CATALOG } from '../../platform/rpc/contracts.js';
import { AccessCache, type Credential, NOBODY, type Standing } from './access-cache.js';
import { CatalogCache } from './catalog-cache.js';
import type { Library } from './library.js';
import { ScopeSets } from './scope-sets.js';
import { View } from './view.js';

/** Hands out views, and only while both leases hold. Otherwise it rejects as `unavailable`. */
export class Views {
  readonly #access: AccessCache;
  readonly #catalog: CatalogCache;
  readonly #unsubscribe: (() => void)[];
  /** A view remembers its lists and counts, so it is kept while its library and its standing last. */
  readonly #views = new WeakMap<Library, WeakMap<Standing, View>>();

  constructor(peers: Peers, bus: Bus) {
    this.#access = new AccessCache(peers.client(ACCESS));
    // A scan gives a copy of a hidden photo its policy, and then adds it to the catalog. So a library is
    // only ever used with a scope that was confirmed after it was read.
    this.#catalog = new CatalogCache(peers.client(CATALOG), () => this.#access.lease.confirmAnew());
    this.#unsubscribe = [
      bus.subscribe(ACCESS_CHANGED, () => this.#access.lease.expire()),
      bus.subscribe(CATALOG_CHANGED, () => this.#catalog.lease.expire()),
    ];
  }

  /** `{}` is the public. With nothing to wait for there is no promise, which a warm thumbnail has no time for. */
  of(credential: Credential): View | Promise<View> {
    const { library } = this.#catalog;
    const standing =
      this.#catalog.lease.holds() && this.#access.lease.holds() && this.#access.known(credential);
    return standing && library.revision >= standing.catalogRevision
      ? this.#viewOf(library, standing)
      : this.#confirmed(credential);
  }

  async #confirmed(credential: Credential): Promise<View> {
    let library = await this.#hold();
    let standing = await this.#access.resolve(credential);
    if (library.revision < standing.catalogRevision) {
      // An import has given ids a new meaning, and this library still has the old one.
      this.#catalog.lease.expire();
      library = await this.#hold();
      standing = await this.#access.resolve(credential);
    }
    return this.#viewOf(library, standing);
  }

  #viewOf(library: Library, standing: Standing): View {
    let views = this.#views.get(library);
    if (!views) this.#views.set(library, (views = new WeakMap()));
    let view = views.get(standing);
    if (!view) views.set(standing, (view = new View(standing, library, this.#catalog)));
    return view;
  }

  /** What a scope from a dry run would show. */
  async supposing(scope: Scope | null): Promise<View> {
    return new View({ viewer: NOBODY, scope: new ScopeSets(scope) }, await this.#hold(), this.#catalog);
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

  async #hold(): Promise<Library> {
    // In a quiet gallery both have run out, and are asked for at once.
    await Promise.all([this.#catalog.lease.hold(), this.#access.lease.hold()]);
    const { library } = this.#catalog;
    // Reading the library may have taken longer than a lease lasts.
    await this.#access.lease.hold();
    return library;
  }
}
