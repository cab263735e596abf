import type { Policy, PolicyUse, Target } from '../generated/access.js';
import type { ReserveIdsRequest } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import { highestId } from '../platform/ids.js';
import type { CallOptions, Peers } from '../platform/rpc/client.js';
import { ADMIN, CATALOG } from '../platform/rpc/contracts.js';
import { type Known, knownOf } from './diff/model.js';
import { type Guarded, Guards, HIDDEN, type Precaution } from './diff/precautions.js';

const DEADLINE_MS = 30_000;
const AT_ONCE = 10_000;
const ACTOR = { label: 'scan' };

type NamedIds = Pick<ReserveIdsRequest, 'aboveAlbumId' | 'abovePhotoId'>;

function textOf({ public: open, users, groups, download }: Policy): string {
  if (!open && users.length + groups.length === 0) return HIDDEN;
  return JSON.stringify([open, users.toSorted(), groups.toSorted(), download]);
}

/** The access service as one scan uses them. Each call rejects if access cannot be reached. */
export class AccessLink {
  readonly #peers: Peers;
  readonly #options: CallOptions;
  #namedIds: NamedIds | undefined;

  constructor(peers: Peers, signal: AbortSignal) {
    this.#peers = peers;
    this.#options = { signal, deadlineMs: DEADLINE_MS };
  }

  /** The albums that a policy or a share link names. */
  async sharedAlbumIds(): Promise<number[]> {
    const [policies, { links }] = await Promise.all([
      this.#policies('TARGET_ALBUM'),
      this.#peers.client(ADMIN).ListShareLinks({}, this.#options),
    ]);
    return [...policies.flatMap(({ ids }) => ids), ...links.flatMap(({ albumIds }) => albumIds)];
  }

  /** The highest ids that a policy or a share link names. Asked once a scan. */
  async namedIds(): Promise<NamedIds> {
    if (this.#namedIds) return this.#namedIds;
    const [albumIds, photos] = await Promise.all([this.sharedAlbumIds(), this.#policies('TARGET_PHOTO')]);
    return (this.#namedIds = {
      aboveAlbumId: highestId(albumIds),
      abovePhotoId: highestId(photos.flatMap(({ ids }) => ids)),
    });
  }

  async guards(): Promise<Guards> {
    const policies = await this.#policies('TARGET_PHOTO');
    const texts = new Map<number, string>();
    for (const { policy, ids } of policies) {
      const text = policy ? textOf(policy) : HIDDEN;
      for (const id of ids) texts.set(id, text);
    }
    const catalog = this.#peers.client(CATALOG);
    const guarded: Guarded[] = [];
    for (const ids of inBatches([...texts.keys()], 500)) {
      for (const photo of (await catalog.GetPhotos({ ids }, this.#options)).photos) {
        guarded.push({ ...knownOf(photo), policy: texts.get(photo.id) ?? HIDDEN });
      }
    }
    return new Guards(guarded);
  }

  async take(precautions: readonly (readonly [photoId: number, Precaution])[]): Promise<void> {
    const admin = this.#peers.client(ADMIN);
    const hidden = precautions.flatMap(([id, { kind }]) => (kind === 'hide' ? id : []));
    for (const ids of inBatches(hidden, AT_ONCE)) {
      await admin.SetPolicy({ actor: ACTOR, target: 'TARGET_PHOTO', ids, policy: {} }, this.#options);
    }
    const all = precautions.flatMap(([photoId, precaution]) =>
      precaution.kind === 'copy' ? { photoId, sourcePhotoIds: precaution.sources.map(({ id }) => id) } : [],
    );
    for (const copies of inBatches(all, AT_ONCE))
      await admin.CopyPhotoPolicies({ actor: ACTOR, copies }, this.#options);
  }

  /** Drops the policies of superseded copies. One that an admin set during the scan passes to the original. */
  async retire(pairs: readonly { original: Known; copy: Known }[]): Promise<void> {
    const admin = this.#peers.client(ADMIN);
    for (const batch of inBatches(pairs, AT_ONCE)) {
      const copies = batch.map(({ original, copy }) => ({ photoId: original.id, sourcePhotoIds: [copy.id] }));
      await admin.CopyPhotoPolicies({ actor: ACTOR, copies }, this.#options);
      await admin.Forget({ actor: ACTOR, photoIds: batch.map(({ copy }) => copy.id) }, this.#options);
    }
  }

  async #policies(target: Target): Promise<PolicyUse[]> {
    return (await this.#peers.client(ADMIN).ListPolicies({ target, all: true }, this.#options)).policies;
  }
}
