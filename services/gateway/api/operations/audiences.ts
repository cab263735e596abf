import { z } from 'zod';
import type { Audience, Ground } from '../../../generated/access.js';
import { albumOf, collectionOf, found, photoOf } from '../context.js';
import { id, idInPath, location, locationName } from '../fields.js';
import { operation } from '../operation.js';

const audience = z.object({
  kind: z.enum(['public', 'group', 'user', 'share']),
  name: z.string().describe("The user's or group's name, or the share link's label."),
  shareId: id.nullable(),
  ground: z.enum(['permission', 'albumPolicy', 'photoPolicy', 'shareLink', 'collectionPolicy']),
  viaGroup: z.string().nullable(),
  download: z.boolean(),
  location,
  collectionId: id.nullable().describe('The collection whose policy or share link gives it.'),
});

export type AudienceAnswer = z.infer<typeof audience>;

const GROUNDS: Record<Ground, AudienceAnswer['ground']> = {
  GROUND_UNSPECIFIED: 'permission',
  GROUND_PERMISSION: 'permission',
  GROUND_ALBUM_POLICY: 'albumPolicy',
  GROUND_PHOTO_POLICY: 'photoPolicy',
  GROUND_SHARE_LINK: 'shareLink',
  GROUND_COLLECTION_POLICY: 'collectionPolicy',
};

function describe({ subject, ground, viaGroup, download, label, ...rest }: Audience): AudienceAnswer {
  return {
    kind: subject?.who === 'shareId' ? 'share' : (subject?.who ?? 'public'),
    name: subject?.user ?? subject?.group ?? label,
    shareId: subject?.shareId ?? null,
    ground: GROUNDS[ground],
    viaGroup: viaGroup || null,
    download,
    location: locationName(rest.location),
    collectionId: rest.collectionId || null,
  };
}

const route = {
  method: 'GET',
  permission: 'admin',
  params: idInPath,
  answer: z.object({ audiences: z.array(audience) }),
} as const;

export const explainCollection = operation({
  ...route,
  path: '/collections/{id}/audiences',
  summary: 'Who can open a collection and what follows it, and why',
  async run(context, params) {
    const { audiences } = await context.access.Explain({ collectionId: collectionOf(context, params.id).id });
    return { audiences: audiences.map(describe) };
  },
});

export const explainAlbum = operation({
  ...route,
  path: '/albums/{id}/audiences',
  summary: 'Who can open an album, and why',
  async run(context, params) {
    const { audiences } = await context.access.Explain({ albumId: albumOf(context, params.id).id });
    return { audiences: audiences.map(describe) };
  },
});

export const explainPhoto = operation({
  ...route,
  path: '/photos/{id}/audiences',
  summary: 'Who can see a photo, and why',
  async run(context, params) {
    const album = found(photoOf(context, params.id).album);
    const { audiences } = await context.access.Explain({ albumId: album.id, photoId: params.id });
    return { audiences: audiences.map(describe) };
  },
});
