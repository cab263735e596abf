import { GalleryError } from '../../platform/errors.js';
import type { Draft } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { enabledUsers, isAdmin, userPrincipal } from '../principals.js';
import type { AccessSettings } from '../settings.js';

/**
 * Refuses a user's change that would leave no admin. It looks at the outcome, so it holds whatever the
 * route. The API token is no user, and cannot lock itself out.
 */
export function keepingAnAdmin(draft: Draft, state: State, settings: AccessSettings): Draft {
  if (!draft.actor?.user) return draft;
  const hasAdmin = (people: State): boolean =>
    enabledUsers(people).some((user) => isAdmin(userPrincipal(people, user, settings)));

  const after = state.peopleOnly();
  after.apply(draft);
  if (hasAdmin(after) || !hasAdmin(state)) return draft;
  throw new GalleryError(
    'conflict',
    'This would leave the gallery without an admin: make another admin first.',
  );
}
