import { z } from 'zod';
import type { Verdict } from '../../../generated/access.js';
import { platformError } from '../../../platform/error-codes.js';
import { indexBy } from '../../../platform/index-by.js';
import { gatewayError } from '../../error-codes.js';
import { translatorFor, useAdminLanguage } from '../../../i18n/translator.js';
import type { Context } from '../context.js';
import { count, id, listOf, numeric, pageOf, paging, revision, text } from '../fields.js';
import { MAX_IDS } from '../limits.js';
import { operation } from '../operation.js';
import { describeItems, itemId, reviewItem, type VerdictName } from '../review-items.js';
import type { TargetName } from '../sharing.js';
import { nothingChosen } from '../validate.js';
import {
  digestOf,
  loadWaiting,
  parseItemId,
  reason,
  reasonSentences,
  type Reviewed,
  type Waiting,
} from '../waiting.js';

const VERDICTS: Record<VerdictName, Verdict> = { accept: 'VERDICT_ACCEPT', dismiss: 'VERDICT_DISMISS' };

const kind = z.object({
  reason,
  folders: z.boolean().describe('Its items are albums and collections, and not photos.'),
  albumId: id.nullable().describe('Null: in any album.'),
  message: z.string(),
  count,
  seen: z.string().describe('Names exactly these items. Send it back to settle them all.'),
});

export type ReviewKind = z.infer<typeof kind>;

const filter = { reason: reason.optional(), album: numeric(id).optional() };

function matching(items: Waiting[], wanted: z.output<z.ZodObject<typeof filter>>): Waiting[] {
  return items.filter(
    (item) =>
      item.reason === (wanted.reason ?? item.reason) && item.albumId === (wanted.album ?? item.albumId),
  );
}

const isFolder = ({ target }: Reviewed): boolean => target !== 'photo';

/** Photos and folders are never settled together, even for one reason. */
function byReason(items: Waiting[]): Waiting[][] {
  return [...indexBy(items, (item) => [`${item.reason} ${isFolder(item)}`]).values()];
}

export const listReview = operation({
  method: 'GET',
  path: '/review',
  permission: 'admin',
  summary:
    'What waits for review. The folders of one reason, and the photos of one reason and album, are together, the newest kind first',
  query: { ...filter, ...paging },
  answer: z.object({
    items: z.array(reviewItem),
    total: count,
    revision: count,
    kinds: z
      .array(kind)
      .describe('Each reason and album that has an item on this page, counted over all pages.'),
    reasons: z.array(kind).describe('Each reason that the filter leaves, counted over all pages.'),
  }),
  async run(context, query) {
    useAdminLanguage(context.request);
    const sentences = reasonSentences(translatorFor(context.request, context.settings.GALLERY_LANGUAGE));
    const waiting = await loadWaiting(context);
    const items = matching(waiting.all, query);
    const keyOf = (item: Waiting): string => `${item.reason} ${isFolder(item) ? '' : item.albumId}`;
    const byKind = indexBy(items, (item) => [keyOf(item)]);
    const page = pageOf([...byKind.values()].flat(), query);
    const kindOf = (members: Waiting[], inOneAlbum: boolean): ReviewKind[] =>
      members.slice(0, 1).map((first) => ({
        reason: first.reason,
        folders: isFolder(first),
        albumId: inOneAlbum && !isFolder(first) ? first.albumId : (query.album ?? null),
        message: sentences[first.reason],
        count: members.length,
        seen: digestOf(members),
      }));
    return {
      items: await describeItems(context, page, sentences),
      total: items.length,
      revision: waiting.revision,
      kinds: [...new Set(page.map(keyOf))].flatMap((key) => kindOf(byKind.get(key) ?? [], true)),
      reasons: byReason(items).flatMap((members) => kindOf(members, false)),
    };
  },
});

const guard = {
  basedOnRevision: revision.optional().describe('Answer 409 if an item has changed since this revision.'),
};

const selection = {
  ids: listOf(itemId, MAX_IDS).optional(),
  ...filter,
  seen: text
    .optional()
    .describe("With `reason`: the kind's `seen`. Answer 409 if its items are others by now."),
  ...guard,
};
type Selection = z.output<z.ZodObject<typeof selection>>;

const settled = z.object({ count, revision: count.describe('The history entry, to undo.') });
type Settled = z.infer<typeof settled>;

async function chosenItems(
  context: Context,
  chosen: Selection,
): Promise<{ items: Reviewed[]; basedOnRevision?: number }> {
  if (chosen.ids && !(chosen.reason ?? chosen.album ?? chosen.seen)) {
    const items = [...new Set(chosen.ids.map(String))].map(parseItemId);
    if (items.length === 0) throw nothingChosen();
    const unknown = items.find((item) => !context.view[item.target](item.id));
    if (!unknown) return { items, basedOnRevision: chosen.basedOnRevision };
    throw isFolder(unknown)
      ? gatewayError('folder-not-in-review')
      : platformError('photo-not-in-review', { id: unknown.id });
  }
  if (chosen.ids || !chosen.reason || !chosen.seen) throw gatewayError('review-choice-invalid');
  const waiting = await loadWaiting(context);
  const items = byReason(matching(waiting.all, chosen)).find((each) => digestOf(each) === chosen.seen);
  if (!items) throw gatewayError('review-list-changed');
  return {
    items: items.slice(0, MAX_IDS),
    basedOnRevision: Math.min(waiting.revision, chosen.basedOnRevision ?? Infinity),
  };
}

async function settle(context: Context, given: VerdictName, chosen: Selection): Promise<Settled> {
  const { items, basedOnRevision } = await chosenItems(context, chosen);
  const idsOf = (target: TargetName): number[] =>
    items.flatMap((item) => (item.target === target ? item.id : []));
  const made = await context.reviews.SettleReviews({
    actor: context.actor,
    photoIds: idsOf('photo'),
    albumIds: idsOf('album'),
    collectionIds: idsOf('collection'),
    verdict: VERDICTS[given],
    basedOnRevision,
  });
  return { count: items.length, revision: made.revision };
}

const settling = { method: 'POST', permission: 'admin', answer: settled } as const;
const one = { ...settling, params: { id: z.coerce.string().describe("An item's id.") }, body: guard };
const many = { ...settling, body: selection };

export const acceptReview = operation({
  ...one,
  path: '/review/{id}/accept',
  summary: 'Let an item that waits follow the nearest policy',
  run: (context, input) => settle(context, 'accept', { ...input, ids: [input.id] }),
});

export const dismissReview = operation({
  ...one,
  path: '/review/{id}/dismiss',
  summary: 'Give an item that waits a policy that allows nobody',
  run: (context, input) => settle(context, 'dismiss', { ...input, ids: [input.id] }),
});

export const acceptReviews = operation({
  ...many,
  path: '/review/accept',
  summary: 'Accept some items that wait, or all of a kind, all or nothing',
  run: (context, chosen) => settle(context, 'accept', chosen),
});

export const dismissReviews = operation({
  ...many,
  path: '/review/dismiss',
  summary: 'Dismiss some items that wait, or all of a kind, all or nothing',
  run: (context, chosen) => settle(context, 'dismiss', chosen),
});
