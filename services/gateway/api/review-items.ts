// Gives what waits for review the API's shape.
import { z } from 'zod';
import type { View } from '../view/view.js';
import type { Context } from './context.js';
import { id, moment, text } from './fields.js';
import { photoRecords } from './missing.js';
import {
  accessAnswer,
  describeAccess,
  summariseFolders,
  summarisePhotos,
  type TargetName,
  targetName,
} from './sharing.js';
import { itemIdOf, reason, type ReasonName, type Waiting } from './waiting.js';

const SAMPLE_PHOTOS = 4;

const verdict = z.enum(['accept', 'dismiss']);
export type VerdictName = z.infer<typeof verdict>;

export const itemId = z.union([id, text]).describe("A photo's id, or else album-ID or collection-ID.");

const photoFile = z.object({ photoId: id, albumId: id, filename: z.string(), path: z.string() });

export const reviewItem = z.object({
  id: itemId,
  target: targetName,
  photoId: id.nullable(),
  albumId: id.nullable().describe("The photo's album, or the album that waits."),
  collectionId: id.nullable().describe('The collection that waits.'),
  name: z.string(),
  filename: z.string().describe('Empty for an album or a collection.'),
  path: z.string(),
  samplePhotoIds: z.array(id).describe('The photo, or a few of those in the album or collection.'),
  reason,
  message: z.string().describe('The reason, as a sentence.'),
  suggestion: verdict,
  since: moment,
  related: photoFile
    .extend({ missing: z.boolean() })
    .nullable()
    .describe('The photo that it may be, or may come from.'),
  accessIfAccepted: accessAnswer.describe('Who would see it, beside those with the permission `view`.'),
});

export type ReviewItem = z.infer<typeof reviewItem>;
export type PhotoFile = z.infer<typeof photoFile>;
type Subject = Pick<ReviewItem, 'name' | 'filename' | 'path' | 'samplePhotoIds'>;

function describeFolder(view: View, item: Waiting): Subject {
  const collection = item.target === 'collection' ? view.collection(item.id) : undefined;
  const album = view.album(item.albumId);
  const albums = collection ? view.tree.albumsBelow(collection) : album ? [album] : [];
  const sampled = albums.slice(0, SAMPLE_PHOTOS);
  const fromEach = Math.ceil(SAMPLE_PHOTOS / sampled.length);
  return {
    name: (collection ?? album)?.name ?? '',
    filename: '',
    path: (collection ? view.collectionRecord(item.id) : album?.source)?.path ?? '',
    samplePhotoIds: sampled.flatMap((each) => view.photoIds(each).slice(0, fromEach)).slice(0, SAMPLE_PHOTOS),
  };
}

export async function describeItems(
  context: Context,
  items: Waiting[],
  sentences: Record<ReasonName, string>,
): Promise<ReviewItem[]> {
  const { view } = context;
  const only = (target: TargetName): Waiting[] => items.filter((item) => item.target === target);
  const named = only('photo').flatMap(({ id, review }) => [id, review.relatedPhotoId]);
  const accepted = { asIfAccepted: true };
  const [records, photo, album, collection] = await Promise.all([
    photoRecords(context, named.filter(Boolean)),
    summarisePhotos(context, only('photo'), accepted),
    summariseFolders(context, 'album', only('album'), accepted),
    summariseFolders(context, 'collection', only('collection'), accepted),
  ]);
  const files = new Map(
    records.map(({ id, albumId, filename, original }) => [
      id,
      { photoId: id, albumId, filename, path: original?.key ?? '' },
    ]),
  );
  function describePhoto(photoId: number): Subject {
    const { filename = '', path = '' } = files.get(photoId) ?? {};
    return { name: filename, filename, path, samplePhotoIds: [photoId] };
  }
  return items.map((item) => {
    const { target, id, review } = item;
    const related = review.relatedPhotoId === id ? undefined : files.get(review.relatedPhotoId);
    return {
      id: itemIdOf(item),
      target,
      photoId: target === 'photo' ? id : null,
      albumId: item.albumId || null,
      collectionId: target === 'collection' ? id : null,
      ...(target === 'photo' ? describePhoto(id) : describeFolder(view, item)),
      reason: item.reason,
      message: sentences[item.reason],
      suggestion: review.suggestion === 'VERDICT_DISMISS' ? 'dismiss' : 'accept',
      since: new Date(review.createdAt).toISOString(),
      related: related ? { ...related, missing: !view.photo(related.photoId) } : null,
      accessIfAccepted: describeAccess({ photo, album, collection }[target](id)),
    };
  });
}
