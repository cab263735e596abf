import type { Context } from '../api/context.js';
import { MAX_IDS } from '../api/limits.js';
import { albumFilter, matchAlbums, matchPhotos, photoFilter } from '../api/matching.js';
import { type TargetName, targetName } from '../api/sharing.js';
import { nothingChosen, validate } from '../api/validate.js';
import { gatewayError } from '../error-codes.js';
import type { Form } from './form.js';

export const ALBUM_FILTERS = Object.keys(albumFilter.shape);
export const PHOTO_FILTERS = Object.keys(photoFilter.shape);

export function targetIn(form: Form): TargetName {
  return targetName.catch('album').parse(form.text('target'));
}

async function allThatMatch(context: Context, form: Form, target: TargetName): Promise<number[]> {
  if (target === 'collection') return context.view.collections().map(({ id }) => id);
  if (target === 'photo') return matchPhotos(context, validate(photoFilter, form.pick(PHOTO_FILTERS)));
  return (await matchAlbums(context, validate(albumFilter, form.pick(ALBUM_FILTERS)))).map(({ id }) => id);
}

/** What was selected in a list. Later steps carry these ids, so that nothing joins after the owner has counted. */
export async function selectedIds(context: Context, form: Form, target: TargetName): Promise<number[]> {
  const ids = form.has('all') ? await allThatMatch(context, form, target) : form.ids('ids');
  if (ids.length === 0) throw nothingChosen();
  if (ids.length > MAX_IDS) {
    throw gatewayError('selection-too-large', { limit: MAX_IDS });
  }
  return ids;
}
