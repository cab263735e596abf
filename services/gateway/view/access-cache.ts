import { LRUCache } from 'lru-cache';
import type { AccessServiceDefinition, ResolveRequestInit, Viewer } from '../../generated/access.js';
import type { Client } from '../../platform/rpc/client.js';
import { Lease } from './lease.js';
import { ScopeSets } from './scope-sets.js';

const DEADLINE_MS = 3000;
/** About 40 MB. */
const CACHED_IDS = 2_000_000;

export type Credential = ResolveRequestInit;

/** What access answered for one credential. */
export interface Standing {
  viewer: Viewer;
  scope: ScopeSets;
  revision: number;
  /** The scope fits the catalog from this revision on. */
  catalogRevision: number;
  expiresAt: number;
}

export const NOBODY: Viewer = { user: '', permissions: [], hasShares: false, viewingAs: null, oidc: false };

/** The viewers and scopes of recent credentials, each good for one revision of the journal. */
export class AccessCache {
  readonly lease = new Lease(() => this.#follow());
  revision = -1;
  readonly #access: Client<AccessServiceDefinition>;
  readonly #standings = new LRUCache<string, Standing>({
    max: 5000,
    maxSize: CACHED_IDS,
    sizeCalculation: ({ scope }) => Math.min(scope.size + 1, CACHED_IDS),
  });
  /** Kept apart, so that made-up cookies push out nobody's scope, and share the public's view and pages. */
  readonly #unknown = new LRUCache<string, true>({ max: 5000 });
  readonly #asking = new Map<string, Promise<Standing>>();

  constructor(access: Client<AccessServiceDefinition>) {
    this.#access = access;
  }

  /** Call it, and `resolve`, only while the lease holds. */
  known(credential: Credential): Standing | undefined {
    const known = this.#standings.get(JSON.stringify(credential));
    return known && known.revision >= this.revision && known.expiresAt > Date.now() ? known : undefined;
  }

  resolve(credential: Credential): Standing | Promise<Standing> {
    const known = this.known(credential);
    if (known) return known;

    const key = JSON.stringify(credential);
    if (this.#unknown.has(key)) return this.resolve({});

    // A request never joins a question that was put before the last change.
    const question = `${this.revision} ${key}`;
    const answer =
      this.#asking.get(question) ?? this.#ask(key, credential).finally(() => this.#asking.delete(question));
    this.#asking.set(question, answer);
    return answer;
  }

  async #ask(key: string, credential: Credential): Promise<Standing> {
    const answer = await this.#access.Resolve(credential, { deadlineMs: DEADLINE_MS });
    if (answer.unknownSession) {
      this.#unknown.set(key, true);
      return this.resolve({});
    }
    const { viewer, scope, revision, catalogRevision, expiresAt } = answer;
    const standing = {
      viewer: viewer ?? NOBODY,
      scope: new ScopeSets(scope),
      revision,
      catalogRevision,
      expiresAt: expiresAt || Infinity,
    };
    this.#standings.set(key, standing);
    return standing;
  }

  async #follow(): Promise<void> {
    const { revision } = await this.#access.GetRevision({}, { deadlineMs: DEADLINE_MS });
    if (revision !== this.revision) for (const cache of [this.#standings, this.#unknown]) cache.clear();
    this.revision = revision;
  }
}
