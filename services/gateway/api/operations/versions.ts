import { z } from 'zod';
import type { Photo, Version } from '../../../generated/catalog.js';
import { motionClipOf } from '../../../media/renditions.js';
import { displayKey, nameOf } from '../../../platform/storage/keys.js';
import { type Context, found, photoOf } from '../context.js';
import { count, idInPath } from '../fields.js';
import { operation } from '../operation.js';

const SHOW_ALL_DEADLINE_MS = 120_000;

const role = z.enum(['original', 'edit', 'raw', 'motion']);

const version = z.object({
  id: z.string().describe('Names this content. It changes when the file does.'),
  filename: z.string(),
  path: z.string(),
  role,
  kind: z.enum(['image', 'video']),
  bytes: count,
  shown: z.boolean().describe('Whether it is the one that visitors get.'),
  thumbnailUrl: z.string(),
  originalUrl: z.string(),
});

export type VersionAnswer = z.infer<typeof version>;

/** What a photo gains for admins. */
export const shotFields = {
  versions: z.array(version).optional().describe('For admins: every file of the shot, the shown one first.'),
  versionChosen: z.boolean().optional().describe('For admins: an admin chose the version that is shown.'),
  clipSharing: z
    .enum(['shown', 'hidden', 'older', 'edited'])
    .nullable()
    .optional()
    .describe(
      'For admins: whether its motion clip plays for visitors. It does not if an admin has hidden it, if the photo is older than this feature, or if the photo is edited. Null with no clip.',
    ),
};

type ShotAnswer = z.infer<z.ZodObject<typeof shotFields>>;

function clipSharingOf(photo: Photo): ShotAnswer['clipSharing'] {
  const clip = motionClipOf(photo);
  if (!clip) return null;
  if (clip.mayShowMore) return 'edited';
  if (photo.clipShown === undefined) return 'older';
  return photo.clipShown ? 'shown' : 'hidden';
}

export function describeShot({ urls }: Context, photo: Photo): ShotAnswer {
  const describe = ({ original, media, role: stored }: Version, index: number): VersionAnswer => {
    const { key = '', contentVersion = '', size = 0 } = original ?? {};
    return {
      id: contentVersion,
      filename: displayKey(nameOf(key)),
      path: key,
      role: role.options.find((each) => stored === `VERSION_ROLE_${each.toUpperCase()}`) ?? 'original',
      kind: media?.kind === 'MEDIA_KIND_VIDEO' ? 'video' : 'image',
      bytes: size,
      shown: index === 0,
      thumbnailUrl: urls.version(photo.id, contentVersion, 'thumb'),
      originalUrl: urls.version(photo.id, contentVersion),
    };
  };
  return {
    versions: [photo, ...photo.versions].map(describe),
    versionChosen: photo.versionChosen,
    clipSharing: clipSharingOf(photo),
  };
}

export const chooseVersion = operation({
  method: 'PUT',
  path: '/photos/{id}/version',
  permission: 'admin',
  summary: 'Choose the version of a shot that visitors get. Refused while a scan runs',
  params: idInPath,
  body: { version: z.string().regex(/^[\da-f]{32}$/, 'Expected the id of one of its versions') },
  async run(context, input) {
    await context.catalog.EditShot({ photoId: photoOf(context, input.id).id, contentVersion: input.version });
  },
});

export const setClipSharing = operation({
  method: 'PUT',
  path: '/photos/{id}/clip',
  permission: 'admin',
  summary: "Say whether a photo's motion clip plays for those who see the photo. Refused while a scan runs",
  params: idInPath,
  body: { shown: z.boolean() },
  async run({ view, catalog }, { id, shown }) {
    const [photo] = await view.details([id]);
    found(photo && motionClipOf(photo));
    await catalog.EditShot({ photoId: id, clipShown: shown });
  },
});

export const showOlderClips = operation({
  method: 'POST',
  path: '/clips/show',
  permission: 'admin',
  summary: 'Let the motion clips of all photos from before the upgrade play, but for those that an admin hid',
  answer: z.object({ photos: count }),
  run: async ({ catalog }) => ({
    photos: (await catalog.ShowOlderClips({}, { deadlineMs: SHOW_ALL_DEADLINE_MS })).photoCount,
  }),
});
