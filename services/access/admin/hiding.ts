// Hide and Show on one photo.
import type { Action } from '../../generated/access.js';
import { accessError } from '../error-codes.js';
import { type Change, endReviews } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { HIDDEN, type Policy } from '../model.js';
import type { AdminCalls, AccessParts } from '../parts.js';
import { allowsNobody } from '../rules.js';
import { checkedIds } from './policies.js';

/** Takes a photo's own policy. One that names only deleted users and groups hides it too. */
export function isHidden(own: Policy | undefined, state: State): boolean {
  if (!own) return false;
  const userIds = own.userIds.filter((id) => state.users.get(id));
  return allowsNobody({ ...own, userIds, groupIds: own.groupIds.filter((id) => state.groups.get(id)) });
}

/** The policy that Show gives a hidden photo. Null: it follows its album. */
function policyToRestore(id: number, state: State): Policy | null {
  const own = state.policies.TARGET_PHOTO.get(id);
  const before = state.beforeHiding.get(id);
  if (own && allowsNobody(own) && (!before || before.hiddenAlone)) return before?.policy ?? null;
  throw accessError('unhide-needs-choice');
}

export function hidingCalls({ journal }: AccessParts): AdminCalls<'SetPhotoHidden'> {
  return {
    SetPhotoHidden: ({ actor, photoId, show }, { signal }) =>
      journal.commit((state) => {
        const ids = checkedIds([photoId], 'photo');
        const changes: Change[] = endReviews(state, 'TARGET_PHOTO', ids);
        let action: Action = show ? 'ACTION_ACCEPT_REVIEW' : 'ACTION_DISMISS_REVIEW';
        if (isHidden(state.policies.TARGET_PHOTO.get(photoId), state) === show) {
          const policy = show ? policyToRestore(photoId, state) : HIDDEN;
          if (changes.length === 0) action = show && policy ? 'ACTION_UNDO' : 'ACTION_SET_POLICY';
          changes.push({ kind: 'set-policy', target: 'TARGET_PHOTO', ids, policy });
        }
        return { draft: changes.length > 0 ? { action, actor, changes } : undefined, answer: {} };
      }, signal),
  };
}
