import { z } from 'zod';
import type { Photo } from '../../../generated/catalog.js';
import { albumOf, type Context, found } from '../context.js';
import { count, id, idInPath, pageOf, paging, precision, precisionName } from '../fields.js';
import { languageOf } from '../language.js';
import { pageOfPhotos, photoFilter } from '../matching.js';
import { operation } from '../operation.js';
import { accessAnswer, describeSharing, policyAnswer, summarisePhotos } from '../sharing.js';
import { describeShot, shotFields } from './versions.js';

export const position = z.object({ latitude: z.number(), longitude: z.number() });

const place = z.object({
  name: z.string().describe('From the district to the country.'),
  district: z.string(),
  town: z.string(),
  region: z.string(),
  country: z.string(),
  countryCode: z.string(),
  key: z.string().describe('As in /labels.'),
});

export const photoAnswer = z.object({
  id,
  filename: z.string(),
  kind: z.enum(['image', 'video']),
  takenAt: z.string().nullable().describe("The camera's wall clock, as 2023-01-31T19:12:43."),
  takenAtPrecision: precision.nullable().describe('How much of takenAt is known.'),
  width: count.nullable().describe('As displayed.'),
  height: count.nullable(),
  caption: z.string(),
  keywords: z.array(z.string()),
  people: z.array(z.string()).describe('Those whom its tags name.'),
  camera: z.string(),
  position: position.nullable().describe('Null unless it has one and its location is shown to the viewer.'),
  place: place
    .nullable()
    .describe('The same, and null far from any town. Names are from GeoNames, CC BY 4.0.'),
  durationSeconds: z.number().nullable(),
  clip: z.boolean().describe('Whether the viewer may play a motion clip of it, at /video/ID/.'),
  albumId: id.nullable().describe('Null when the viewer cannot open the album.'),
  download: z.boolean().describe('Whether the viewer may have the original.'),
  path: z.string().optional().describe('For admins: the key of the original.'),
  policy: policyAnswer.nullable().optional().describe("For admins: the photo's own."),
  title: z.string().optional().describe('For admins.'),
  withheldText: z
    .array(z.string())
    .optional()
    .describe('For admins: text that an upgrade read and does not show.'),
  ...shotFields,
  access: accessAnswer.optional(),
  hidden: z.boolean().optional().describe('For admins: its own policy allows nobody.'),
  waiting: z.boolean().optional().describe('For admins: it waits for review, and only they see it.'),
  exposed: z.boolean().optional().describe('For admins: someone sees it who cannot open its album.'),
});
const photoList = z.object({ photos: z.array(photoAnswer), total: count });

export type PhotoAnswer = z.infer<typeof photoAnswer>;

async function adminFields(
  context: Context,
  photos: Photo[],
): Promise<(photo: Photo) => Partial<PhotoAnswer>> {
  const summaryOf = await summarisePhotos(context, photos);
  return (each) => {
    const { id, original, media } = each;
    const summary = summaryOf(id);
    const { hidden, waiting, exposed } = summary;
    return {
      path: original?.key ?? '',
      title: media?.title ?? '',
      withheldText: media?.withheldText ?? [],
      ...describeShot(context, each),
      ...describeSharing('photo', summary),
      hidden,
      waiting,
      exposed,
    };
  };
}

export async function describePhotos(
  context: Context,
  ids: number[],
  language?: string,
): Promise<PhotoAnswer[]> {
  const { view } = context;
  const photos = await view.details(ids);
  const locations = view.finder.locations(photos, languageOf(context, language));
  const forAdmins = view.can('admin') ? await adminFields(context, photos) : undefined;
  return photos.map((each) => {
    const { media } = each;
    const visible = view.photo(each.id);
    return {
      id: each.id,
      filename: each.filename,
      kind: media?.kind === 'MEDIA_KIND_VIDEO' ? 'video' : 'image',
      takenAt: each.takenAt || null,
      takenAtPrecision: each.takenAt ? (precisionName(each.takenPrecision) ?? 'second') : null,
      width: media?.width || null,
      height: media?.height || null,
      caption: media?.caption ?? '',
      keywords: media?.keywords ?? [],
      people: media?.people ?? [],
      camera: media?.camera ?? '',
      position: locations.get(each.id)?.position ?? null,
      place: locations.get(each.id)?.place ?? null,
      durationSeconds: media?.durationSeconds || null,
      clip: view.clipOf(each) !== undefined,
      albumId: visible?.album?.id ?? null,
      download: visible?.download ?? false,
      ...forAdmins?.(each),
    };
  });
}

export const listAlbumPhotos = operation({
  method: 'GET',
  path: '/albums/{id}/photos',
  permission: 'anyone',
  summary: 'The photos of an album that the viewer may see, in album order',
  params: idInPath,
  query: paging,
  answer: photoList,
  async run(context, input) {
    const ids = context.view.photoIds(albumOf(context, input.id));
    return { photos: await describePhotos(context, pageOf(ids, input)), total: ids.length };
  },
});

export const listPhotos = operation({
  method: 'GET',
  path: '/photos',
  permission: 'admin',
  summary: 'Search and filter the photos of every album',
  query: { ...photoFilter.shape, ...paging },
  answer: photoList,
  async run(context, query) {
    const { ids, total } = await pageOfPhotos(context, query);
    return { photos: await describePhotos(context, ids), total };
  },
});

export const getPhoto = operation({
  method: 'GET',
  path: '/photos/{id}',
  permission: 'anyone',
  summary: 'One photo. The id that a version had as a photo of its own gives its shot',
  params: idInPath,
  answer: photoAnswer,
  run: async (context, params) =>
    found((await describePhotos(context, [await context.view.currentId(params.id)]))[0]),
});
