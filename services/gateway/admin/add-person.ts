// Gives one more person or group access to something, and keeps it for all who had it by a policy.
import type { Context } from '../api/context.js';
import {
  type AudienceAnswer,
  explainAlbum,
  explainCollection,
  explainPhoto,
} from '../api/operations/audiences.js';
import { createSignInLink, type NewLink } from '../api/operations/links.js';
import { putGroup, putUser } from '../api/operations/people.js';
import { setPolicies } from '../api/operations/policies.js';
import {
  describePolicy,
  loadPolicies,
  type PolicyAnswer,
  presentPhotos,
  summariseFolders,
  summarisePhotos,
  type TargetName,
} from '../api/sharing.js';
import { gatewayError } from '../error-codes.js';
import { loadPeople } from './parts/people.js';

const NOBODY: PolicyAnswer = {
  public: false,
  users: [],
  groups: [],
  download: true,
  inherit: true,
  review: false,
  location: 'files',
};

const EXPLAIN = { collection: explainCollection, album: explainAlbum, photo: explainPhoto };

/** Who sees a collection, an album or a photo now, and what adding someone would start from. */
export interface Shared {
  target: TargetName;
  id: number;
  revision: number;
  audiences: AudienceAnswer[];
  own: PolicyAnswer | null;
  /** The policy from above that applies for want of its own. */
  followed: PolicyAnswer | null;
  /** The collection that has that policy. 0 where it is the album's. */
  sourceId: number;
  /** The share links that reach it from above. A policy of its own ends that. */
  linksFromAbove: AudienceAnswer[];
  waiting: boolean;
}

export async function loadShared(context: Context, target: TargetName, id: number): Promise<Shared> {
  const { revision } = await loadPolicies(context, target, [id]);
  const [{ audiences }, summaryOf] = await Promise.all([
    EXPLAIN[target].perform(context, { id }),
    target === 'photo'
      ? summarisePhotos(context, presentPhotos(context, [id]))
      : summariseFolders(context, target, [{ id }]),
  ]);
  const { policy, effectivePolicy, sourceCollectionId, waiting } = summaryOf(id);
  // An album that is shared without its photos gives a photo nothing to keep.
  const follows = !policy && (target !== 'photo' || effectivePolicy?.inherit);
  const itself = target === 'collection' ? id : null;
  return {
    target,
    id,
    revision,
    audiences: audiences.filter(({ ground }) => ground !== 'permission'),
    own: describePolicy(target, policy),
    followed: follows ? describePolicy(target, effectivePolicy) : null,
    sourceId: sourceCollectionId,
    linksFromAbove: policy
      ? []
      : audiences.filter(
          ({ kind, collectionId }) => kind === 'share' && (target === 'photo' || collectionId !== itself),
        ),
    waiting,
  };
}

export interface Added {
  kind: 'user' | 'group';
  name: string;
  /** The user or group was made just now. */
  created: boolean;
  signInLink?: NewLink;
  /** The history's entries: none if they had it already. */
  revisions: number[];
}

/**
 * Adds a name to the policy of each of these. One that had none gets a copy of the one that it followed.
 * The caller has had the owner agree to the loss of `linksFromAbove`.
 */
export async function addPerson(
  context: Context,
  things: readonly Shared[],
  name: string,
  asGroup: boolean,
): Promise<Added> {
  // Setting a policy would end the review, and show it to all whom that policy names.
  if (things.some(({ waiting }) => waiting)) throw gatewayError('share-while-waiting');
  const people = await loadPeople(context);
  const kind = asGroup || (people.groups.includes(name) && !people.users.includes(name)) ? 'group' : 'user';
  const field = `${kind}s` as const;
  const created = !people[field].includes(name);
  if (created) await { user: putUser, group: putGroup }[kind].perform(context, { name, createOnly: true });
  const revisions: number[] = [];
  for (const { target, id, own, followed, audiences, revision } of things) {
    const base = own ?? followed ?? NOBODY;
    const hasIt = audiences.some((each) => each.kind === kind && each.name === name);
    if (base[field].includes(name) || (hasIt && !own)) continue;
    const policy = { ...base, [field]: [...base[field], name] };
    revisions.push(
      (await setPolicies.perform(context, { target, ids: [id], policy, basedOnRevision: revision })).revision,
    );
  }
  const signInLink =
    created && kind === 'user' ? await createSignInLink.perform(context, { name }) : undefined;
  return { kind, name, created, signInLink, revisions };
}
