import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Review, ReviewReason, Verdict } from '../../../generated/access.js';
import { platformError } from '../../../platform/error-codes.js';
import { indexBy } from '../../../platform/index-by.js';
import { gatewayError } from '../../error-codes.js';
import { type Translator, translatorFor } from '../../i18n/translator.js';
import { type Context, oncePerRequest } from '../context.js';
import { count, id, idInPath, ids, moment, numeric, pageOf, paging, revision, text } from '../fields.js';
import { MAX_IDS } from '../limits.js';
import { photoRecords } from '../missing.js';
import { operation } from '../operation.js';
import {
  accessAnswer,
  describeAccess,
  type PhotoInAlbum,
  presentPhotos,
  summarisePhotos,
} from '../sharing.js';
import { nothingChosen } from '../validate.js';

const REASONS = {
  REVIEW_REASON_UNSPECIFIED: 'other',
  REVIEW_REASON_REQUESTED: 'requested',
  REVIEW_REASON_ALBUM_MOVED: 'albumMoved',
  REVIEW_REASON_ALBUM_REPLACED: 'albumReplaced',
  REVIEW_REASON_CONTENT_CHANGED: 'contentChanged',
  REVIEW_REASON_RESEMBLES_RESTRICTED: 'resemblesRestricted',
  REVIEW_REASON_RESTRICTED_GONE: 'restrictedGone',
  REVIEW_REASON_NOT_SHOWN_BEFORE: 'notShownBefore',
  REVIEW_REASON_REJECTED: 'rejected',
  REVIEW_REASON_FOLDER_MOVED: 'folderMoved',
  REVIEW_REASON_FOLDER_COPIED: 'folderCopied',
  REVIEW_REASON_COLLECTION_IN_DOUBT: 'collectionInDoubt',
  REVIEW_REASON_FOLDER_GONE: 'folderGone',
} as const satisfies Record<ReviewReason, string>;

const reason = z.enum(Object.values(REASONS));
const verdict = z.enum(['accept', 'dismiss']);
export type ReasonName = z.infer<typeof reason>;
export type VerdictName = z.infer<typeof verdict>;

const VERDICTS: Record<VerdictName, Verdict> = { accept: 'VERDICT_ACCEPT', dismiss: 'VERDICT_DISMISS' };

function reasonSentences(t: Translator): Record<ReasonName, string> {
  return {
    requested: t('You asked to look at what arrives here before anyone else sees it.'),
    albumMoved: t('A shared album moved into this folder, and this was not one of its photos.'),
    albumReplaced: t('All the photos of this shared album were replaced by others.'),
    contentChanged: t('This photo has access of its own, and its file may now hold another picture.'),
    resemblesRestricted: t('This looks like a photo that you hid or kept for chosen people.'),
    restrictedGone: t(
      'A photo that you hid or kept for chosen people went from here. This may be that photo.',
    ),
    notShownBefore: t('The gallery had this file before, and did not show it.'),
    rejected: t('This photo is marked as rejected.'),
    folderMoved: t('This folder was moved to where more people would see it.'),
    folderCopied: t('This folder has the photos, or the place, of an album that fewer people see.'),
    collectionInDoubt: t('A shared collection moved here or was filled anew, and this album was not in it.'),
    folderGone: t('A folder that you closed went from here. This may be that folder.'),
    other: t('A scan was not sure who may see this.'),
  };
}

const photoFields = { photoId: id, albumId: id, filename: z.string(), path: z.string() };

const item = z.object({
  id: id.describe("The photo's id."),
  ...photoFields,
  reason,
  message: z.string().describe('The reason, as a sentence.'),
  suggestion: verdict,
  since: moment,
  related: z
    .object({ ...photoFields, missing: z.boolean() })
    .nullable()
    .describe('The photo that it may be, or may come from.'),
  accessIfAccepted: accessAnswer.describe('Who would see it, beside those with the permission `view`.'),
});

const kind = z.object({
  reason,
  albumId: id.nullable().describe('Null: in any album.'),
  message: z.string(),
  count,
  seen: z.string().describe('Names exactly these items. Send it back to settle them all.'),
});

export type ReviewItem = z.infer<typeof item>;
export type ReviewKind = z.infer<typeof kind>;

interface WaitingPhoto extends PhotoInAlbum {
  reason: ReasonName;
  review: Review;
}

/** The photos that wait and are not missing, newest first. */
export const loadWaiting = oncePerRequest(async (context) => {
  const answer = await context.reviews.ListReviews({});
  const photos = answer.reviews.flatMap((review) =>
    presentPhotos(context, review.photoIds).map(({ id, albumId }): WaitingPhoto => ({
      id,
      albumId,
      reason: REASONS[review.reason] ?? 'other',
      review,
    })),
  );
  return { photos, revision: answer.revision };
});

const filter = { reason: reason.optional(), album: numeric(id).optional() };

function matching(photos: WaitingPhoto[], wanted: z.output<z.ZodObject<typeof filter>>): WaitingPhoto[] {
  return photos.filter(
    (photo) =>
      photo.reason === (wanted.reason ?? photo.reason) && photo.albumId === (wanted.album ?? photo.albumId),
  );
}

/**
 * A revision cannot tell what an admin was shown: a scan makes a photo wait before the catalog lists it, and
 * a missing photo that waits may come back. This digest changes in both cases.
 */
function digestOf(photos: readonly WaitingPhoto[]): string {
  const lines = photos.map(({ id, review }) => `${id} ${review.createdAt}`).sort();
  return createHash('sha256').update(lines.join()).digest('base64url').slice(0, 22);
}

async function describeItems(
  context: Context,
  photos: WaitingPhoto[],
  sentences: Record<ReasonName, string>,
): Promise<ReviewItem[]> {
  const named = photos.flatMap(({ id, review }) => [id, review.relatedPhotoId]).filter(Boolean);
  const [records, summaryOf] = await Promise.all([
    photoRecords(context, named),
    summarisePhotos(context, photos, { asIfAccepted: true }),
  ]);
  const files = new Map(
    records.map(({ id, albumId, filename, original }) => [
      id,
      { photoId: id, albumId, filename, path: original?.key ?? '' },
    ]),
  );
  return photos.map(({ id, albumId, reason, review }) => {
    const related = review.relatedPhotoId === id ? undefined : files.get(review.relatedPhotoId);
    return {
      id,
      photoId: id,
      albumId,
      filename: files.get(id)?.filename ?? '',
      path: files.get(id)?.path ?? '',
      reason,
      message: sentences[reason],
      suggestion: review.suggestion === 'VERDICT_DISMISS' ? 'dismiss' : 'accept',
      since: new Date(review.createdAt).toISOString(),
      related: related ? { ...related, missing: !context.view.photo(related.photoId) } : null,
      accessIfAccepted: describeAccess(summaryOf(id)),
    };
  });
}

export const listReview = operation({
  method: 'GET',
  path: '/review',
  permission: 'admin',
  summary:
    'The photos that wait for review. Those of one reason and album are together, the newest kind first',
  query: { ...filter, ...paging },
  answer: z.object({
    items: z.array(item),
    total: count,
    revision: count,
    kinds: z
      .array(kind)
      .describe('Each reason and album that has an item on this page, counted over all pages.'),
    reasons: z.array(kind).describe('Each reason that the filter leaves, counted over all pages.'),
  }),
  async run(context, query) {
    const sentences = reasonSentences(translatorFor(context.request, context.settings.GALLERY_LANGUAGE));
    const waiting = await loadWaiting(context);
    const photos = matching(waiting.photos, query);
    const keyOf = (photo: WaitingPhoto): string => `${photo.reason} ${photo.albumId}`;
    const byKind = indexBy(photos, (photo) => [keyOf(photo)]);
    const page = pageOf([...byKind.values()].flat(), query);
    const kindOf = (
      reason: ReasonName,
      albumId: number | null,
      members: WaitingPhoto[] = [],
    ): ReviewKind => ({
      reason,
      albumId,
      message: sentences[reason],
      count: members.length,
      seen: digestOf(members),
    });
    return {
      items: await describeItems(context, page, sentences),
      total: photos.length,
      revision: waiting.revision,
      kinds: Array.from(new Map(page.map((photo) => [keyOf(photo), photo])), ([key, photo]) =>
        kindOf(photo.reason, photo.albumId, byKind.get(key)),
      ),
      reasons: Array.from(
        indexBy(photos, (photo) => [photo.reason]),
        ([reason, members]) => kindOf(reason, query.album ?? null, members),
      ),
    };
  },
});

const guard = {
  basedOnRevision: revision.optional().describe('Answer 409 if an item has changed since this revision.'),
};

const selection = {
  ids: ids.optional(),
  ...filter,
  seen: text
    .optional()
    .describe("With `reason`: the kind's `seen`. Answer 409 if its items are others by now."),
  ...guard,
};
type Selection = z.output<z.ZodObject<typeof selection>>;

const settled = z.object({ count, revision: count.describe('The history entry, to undo.') });
type Settled = z.infer<typeof settled>;

async function chosenPhotos(
  context: Context,
  chosen: Selection,
): Promise<{ photoIds: number[]; basedOnRevision?: number }> {
  if (chosen.ids && !(chosen.reason ?? chosen.album ?? chosen.seen)) {
    const photoIds = [...new Set(chosen.ids)];
    if (photoIds.length === 0) throw nothingChosen();
    const unknown = photoIds.find((photoId) => !context.view.photo(photoId));
    if (unknown === undefined) return { photoIds, basedOnRevision: chosen.basedOnRevision };
    throw platformError('photo-not-in-review', { id: unknown });
  }
  if (chosen.ids || !chosen.reason || !chosen.seen) throw gatewayError('review-choice-invalid');
  const waiting = await loadWaiting(context);
  const photos = matching(waiting.photos, chosen);
  if (digestOf(photos) !== chosen.seen) {
    throw gatewayError('review-list-changed');
  }
  return {
    photoIds: photos.slice(0, MAX_IDS).map((photo) => photo.id),
    basedOnRevision: Math.min(waiting.revision, chosen.basedOnRevision ?? Infinity),
  };
}

async function settle(context: Context, given: VerdictName, chosen: Selection): Promise<Settled> {
  const photos = await chosenPhotos(context, chosen);
  const made = await context.reviews.SettleReviews({
    ...photos,
    actor: context.actor,
    verdict: VERDICTS[given],
  });
  return { count: photos.photoIds.length, revision: made.revision };
}

const settling = { method: 'POST', permission: 'admin', answer: settled } as const;
const one = { ...settling, params: idInPath, body: guard };
const many = { ...settling, body: selection };

export const acceptReview = operation({
  ...one,
  path: '/review/{id}/accept',
  summary: 'Let a photo that waits follow its own policy, or else its album',
  run: (context, input) => settle(context, 'accept', { ...input, ids: [input.id] }),
});

export const dismissReview = operation({
  ...one,
  path: '/review/{id}/dismiss',
  summary: 'Hide a photo that waits',
  run: (context, input) => settle(context, 'dismiss', { ...input, ids: [input.id] }),
});

export const acceptReviews = operation({
  ...many,
  path: '/review/accept',
  summary: 'Accept some photos that wait, or all of a kind, all or nothing',
  run: (context, chosen) => settle(context, 'accept', chosen),
});

export const dismissReviews = operation({
  ...many,
  path: '/review/dismiss',
  summary: 'Hide some photos that wait, or all of a kind, all or nothing',
  run: (context, chosen) => settle(context, 'dismiss', chosen),
});
