import { z } from 'zod';
import type { Action, HistoryEntry, PolicyUse, Target } from '../../../generated/access.js';
import { count, id, idInPath, moment, paging, revision } from '../fields.js';
import { operation } from '../operation.js';
import { describePolicy, policyAnswer, type TargetName, targetName, TARGETS } from '../sharing.js';
import { describeGroup, describeUser, groupAnswer, userAnswer } from './people.js';

const ACTIONS = {
  ACTION_UNSPECIFIED: 'other',
  ACTION_SET_POLICY: 'setPolicy',
  ACTION_COPY_POLICIES: 'copyPolicies',
  ACTION_UNDO: 'undo',
  ACTION_FORGET: 'forget',
  ACTION_PUT_USER: 'putUser',
  ACTION_DELETE_USER: 'deleteUser',
  ACTION_SIGN_OUT_EVERYWHERE: 'signOutEverywhere',
  ACTION_PUT_GROUP: 'putGroup',
  ACTION_DELETE_GROUP: 'deleteGroup',
  ACTION_CREATE_SIGN_IN_LINK: 'createSignInLink',
  ACTION_REVOKE_SIGN_IN_LINK: 'revokeSignInLink',
  ACTION_CREATE_SHARE_LINK: 'createShareLink',
  ACTION_REVOKE_SHARE_LINK: 'revokeShareLink',
  ACTION_IMPORT: 'import',
  ACTION_RESTORE: 'restore',
  ACTION_HOLD_FOR_REVIEW: 'holdForReview',
  ACTION_ACCEPT_REVIEW: 'acceptReview',
  ACTION_DISMISS_REVIEW: 'dismissReview',
  ACTION_ERASE_USER: 'eraseUser',
} as const satisfies Partial<Record<Action, string>>;

const uses = z.array(z.object({ target: targetName, policy: policyAnswer.nullable(), ids: z.array(id) }));

const entry = z.object({
  id: count.describe('The revision that it made.'),
  madeAt: moment,
  actor: z.string().describe("A user's name, or what acted when no user did."),
  action: z.enum(Object.values(ACTIONS)),
  name: z.string().describe("The user or group concerned, or a share link's label."),
  target: targetName.nullable(),
  before: uses,
  after: uses,
  undoable: z.boolean(),
  user: userAnswer.nullable(),
  group: groupAnswer.nullable(),
  sharedAlbums: z.array(id),
  sharedCollections: z.array(id),
  reviewedPhotos: z.array(id).describe('The photos that it put on the review list, or took off it.'),
  reviewedAlbums: z.array(id),
  reviewedCollections: z.array(id),
});

export type HistoryAnswer = z.infer<typeof entry>;

function nameOf(target: Target): TargetName | undefined {
  return targetName.options.find((each) => TARGETS[each] === target);
}

function describe(made: HistoryEntry): HistoryAnswer {
  const known: Partial<Record<Action, HistoryAnswer['action']>> = ACTIONS;
  const target = nameOf(made.target) ?? null;
  const describeUses = (given: PolicyUse[]): z.infer<typeof uses> =>
    given.map((use) => {
      const own = nameOf(use.target) ?? target ?? 'album';
      return { target: own, policy: describePolicy(own, use.policy), ids: use.ids };
    });
  return {
    id: made.revision,
    madeAt: new Date(made.madeAt).toISOString(),
    actor: made.actor?.user || made.actor?.label || '',
    action: known[made.action] ?? 'other',
    name: made.name,
    target,
    before: describeUses(made.before),
    after: describeUses(made.after),
    undoable: made.undoable,
    user: made.user && describeUser(made.user),
    group: made.group && describeGroup(made.group),
    sharedAlbums: made.shareLink?.albumIds ?? [],
    sharedCollections: made.shareLink?.collectionIds ?? [],
    reviewedPhotos: made.reviewedPhotoIds,
    reviewedAlbums: made.reviewedAlbumIds,
    reviewedCollections: made.reviewedCollectionIds,
  };
}

export const listHistory = operation({
  method: 'GET',
  path: '/history',
  permission: 'admin',
  summary: 'Who changed what and when, newest first',
  query: {
    before: revision
      .default(0)
      .describe('The `next` of the previous answer, which new entries do not shift.'),
    ...paging,
  },
  answer: z.object({ entries: z.array(entry), next: count.nullable() }),
  async run({ access }, { before, page, pageSize }) {
    let answer = await access.ListHistory({ beforeRevision: before, limit: pageSize });
    for (let reached = 1; reached < page; reached += 1) {
      if (answer.nextBeforeRevision === 0) return { entries: [], next: null };
      answer = await access.ListHistory({ beforeRevision: answer.nextBeforeRevision, limit: pageSize });
    }
    return { entries: answer.entries.map(describe), next: answer.nextBeforeRevision || null };
  },
});

export const undo = operation({
  method: 'POST',
  path: '/history/{id}/undo',
  permission: 'admin',
  summary: 'Put back the policies that an entry replaced. 409 if one has changed since',
  params: idInPath,
  answer: z.object({ revision: count }),
  run: ({ access, actor }, params) => access.Undo({ actor, revision: params.id }),
});
