import { accessError } from '../error-codes.js';
import type { EntryDraft } from '../journal/entry.js';
import type { State } from '../journal/state.js';

/** Part-way through a restore the state is one from the gallery's past, and must decide nothing. */
export function refuseWhileRestoring(state: State): void {
  if (!state.transfer?.restore) return;
  throw accessError('restore-under-way');
}

/** While ids change their meaning, nothing may be decided about them. */
export function refuseDuringTransfer(draft: EntryDraft, state: State): void {
  refuseWhileRestoring(state);
  const namesIds = draft.changes.some(
    (change) =>
      'ids' in change ||
      change.kind === 'place' ||
      (change.kind === 'put-link' && change.link.kind === 'share'),
  );
  if (namesIds && state.transfer && state.transfer.lapsesAt > Date.now()) {
    throw accessError('import-under-way');
  }
}
