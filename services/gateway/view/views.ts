import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { AccessServiceDefinition, ResolveRequestInit, Viewer } from '../../generated/access.js';
import type { CatalogServiceDefinition } from '../../generated/catalog.js';
import type { GetRevisionsResponse } from '../../generated/gateway.js';
import type { Bus } from '../../platform/bus/bus.js';
import { ACCESS_CHANGED, CATALOG_CHANGED } from '../../platform/bus/subjects.js';
import type { Client, Peers } from '../../platform/rpc/peers.js';
import { ACCESS, CATALOG, COLLECTIONS } from '../../platform/rpc/contracts.js';
import { CatalogCache } from './catalog-cache.js';
import { Library } from './library.js';
import { RevisionLease } from './revision-lease.js';
import { ScopeSets } from '../../media/scope-sets.js';
import { View, type ViewSources } from './view.js';

const DEADLINE = { deadlineMs: 3000 };
/** About 40 MB of scopes. */
const CACHED_IDS = 2_000_000;

const NOBODY: Viewer = { user: '', permissions: [], hasShares: false, viewingAs: null, oidc: false };

/** `{}` is the public. */
export type Credential = ResolveRequestInit;

/** What access answered for one credential. */
interface ResolvedViewer {
  credential: Credential;
  viewer: Viewer;
  scope: ScopeSets;
  accessRevision: number;
  /** The scope fits the catalog from this revision on. */
  catalogRevision: number;
  expiresAt: number;
}

/**
 * Turns a credential into a View, which joins two things that the gateway keeps in memory: the library, from
 * the catalog, and the resolved viewer, from access. One lease covers both. While it holds, a known viewer
 * costs no call; when it cannot be renewed, every request is refused as `unavailable`.
 */
export class Views {
  readonly #access: Client<AccessServiceDefinition>;
  readonly #catalog: Client<CatalogServiceDefinition>;
  readonly #catalogCache: CatalogCache;
  readonly #unsubscribe: (() => void)[];

  readonly #lease = new RevisionLease(() => this.#confirmRevisions());
  #library = new Library(-1, []);
  #accessRevision = -1;

  /** By credential. */
  readonly #viewers = new LRUCache<string, ResolvedViewer>({
    max: 5000,
    maxSize: CACHED_IDS,
    sizeCalculation: ({ scope }) => Math.min(scope.size + 1, CACHED_IDS),
  });
  /** Cookies that access does not know. They get the public's view, and push no scope out of `#viewers`. */
  readonly #unknownSessions = new LRUCache<string, true>({ max: 5000 });
  readonly #resolving = new Map<string, Promise<ResolvedViewer>>();
  /** A view remembers its lists and counts, so it is kept while its library and its resolved viewer last. */
  readonly #views = new WeakMap<Library, WeakMap<ResolvedViewer, View>>();

  constructor(peers: Peers, bus: Bus) {
    this.#access = peers.client(ACCESS);
    this.#catalog = peers.client(CATALOG);
    this.#catalogCache = new CatalogCache(this.#catalog, peers.client(COLLECTIONS));
    // An event only makes a change arrive sooner. Without it, the lease runs out within a second.
    this.#unsubscribe = [
      bus.subscribe(ACCESS_CHANGED, () => this.expire()),
      bus.subscribe(CATALOG_CHANGED, () => this.expire()),
    ];
  }

  /** The view, if the lease holds and the viewer is known. Warm thumbnails take this way, as each promise slows them. */
  cached(credential: Credential): View | undefined {
    const resolved = this.#lease.holds() ? this.#knownViewer(credential) : undefined;
    const fits = resolved && this.#library.revision >= resolved.catalogRevision;
    return fits ? this.#viewOf(this.#library, resolved) : undefined;
  }

  /** The view, after asking the catalog and access for whatever is not in memory. */
  async of(credential: Credential): Promise<View> {
    if (!this.#lease.holds()) await this.#lease.hold();
    // Taken before the viewer is resolved, so that the scope is never older than the library.
    const library = this.#library;
    const resolved = this.#knownViewer(credential) ?? (await this.#resolve(credential));
    if (library.revision >= resolved.catalogRevision) return this.#viewOf(library, resolved);

    // An import or a restore has given ids a new meaning, and this library still has the old one.
    this.expire();
    await this.#lease.hold();
    return this.#viewOf(this.#library, await this.#resolve(credential));
  }

  /** The next view waits for both services to confirm their revisions. */
  expire(): void {
    this.#lease.expire();
  }

  async revisions(): Promise<GetRevisionsResponse> {
    await this.#lease.hold();
    return { accessRevision: this.#accessRevision, catalogRevision: this.#library.revision };
  }

  close(): void {
    for (const unsubscribe of this.#unsubscribe) unsubscribe();
  }

  /** Renews the lease. Nothing changes unless every step succeeds. */
  async #confirmRevisions(): Promise<void> {
    const catalog = await this.#catalog.GetRevision({}, DEADLINE);
    const library = await this.#catalogCache.library(catalog.revision);
    // Access is asked last. A scan gives a copy of a hidden photo its policy first and adds it to the catalog
    // second, so a library is safe only with scopes that were confirmed after it was read.
    const { revision } = await this.#access.GetRevision({}, DEADLINE);
    if (revision !== this.#accessRevision) {
      this.#viewers.clear();
      this.#unknownSessions.clear();
    }
    this.#accessRevision = revision;
    this.#library = library;
  }

  #knownViewer(credential: Credential): ResolvedViewer | undefined {
    const known = this.#viewers.get(JSON.stringify(credential));
    const isCurrent = known && known.accessRevision >= this.#accessRevision && known.expiresAt > Date.now();
    return isCurrent ? known : undefined;
  }

  /** Requests with one credential share a call to access, unless it was made before the last change. */
  async #resolve(credential: Credential): Promise<ResolvedViewer> {
    const known = this.#knownViewer(credential);
    if (known) return known;
    const key = JSON.stringify(credential);
    if (this.#unknownSessions.has(key)) return this.#resolve({});

    const call = `${this.#accessRevision} ${key}`;
    const answer =
      this.#resolving.get(call) ??
      this.#askAccess(key, credential).finally(() => this.#resolving.delete(call));
    this.#resolving.set(call, answer);
    return answer;
  }

  async #askAccess(key: string, credential: Credential): Promise<ResolvedViewer> {
    const answer = await this.#access.Resolve({ ...credential, knowsReviews: true }, DEADLINE);
    if (answer.unknownSession) {
      this.#unknownSessions.set(key, true);
      return this.#resolve({});
    }
    // A scan tells access of each new album. While a credential gets the same answer, its rendered pages still hold.
    const scopeId = hash(
      'sha256',
      JSON.stringify([key, answer.viewer, answer.scope, answer.catalogRevision]),
    );
    const resolved = {
      credential,
      viewer: answer.viewer ?? NOBODY,
      scope: new ScopeSets(answer.scope, scopeId),
      accessRevision: answer.revision,
      catalogRevision: answer.catalogRevision,
      expiresAt: answer.expiresAt || Infinity,
    };
    this.#viewers.set(key, resolved);
    return resolved;
  }

  #viewOf(library: Library, resolved: ResolvedViewer): View {
    let views = this.#views.get(library);
    if (!views) this.#views.set(library, (views = new WeakMap()));
    let view = views.get(resolved);
    if (!view) {
      const sources = this.#sources(() => this.#newerView(resolved));
      views.set(resolved, (view = new View(resolved, library, sources)));
    }
    return view;
  }

  /** The same credential's new view, or undefined if nothing has changed in access. */
  async #newerView({ credential, accessRevision }: ResolvedViewer): Promise<View | undefined> {
    if ((await this.#access.GetRevision({}, DEADLINE)).revision === accessRevision) return undefined;
    this.expire();
    return this.of(credential);
  }

  #sources(newerView: ViewSources['newerView']): ViewSources {
    return { catalog: this.#catalog, catalogCache: this.#catalogCache, newerView };
  }
}
