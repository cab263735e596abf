import { z } from 'zod';
import { PERMISSIONS } from '../view/permissions.js';

/** A site of 1,000,000 photos comes to about 50 MB. */
export const MAX_PLAN_BYTES = 60 * 1024 * 1024;

const id = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);
const text = z.string().max(1000);
const names = z.array(text);
const permissions = z.array(z.enum(PERMISSIONS));
const policy = z
  .strictObject({ public: z.boolean(), users: names, groups: names, inherit: z.boolean().optional() })
  .optional();

const album = z.strictObject({
  id,
  path: text,
  category: text,
  name: text,
  date: z.iso.date(),
  policy,
  photos: z.array(z.strictObject({ id, filename: text.min(1), policy })),
});

function firstRepeat<T>(values: readonly T[]): T | undefined {
  const seen = new Set<T>();
  return values.find((value) => seen.has(value) || !seen.add(value));
}

/** Another gallery's albums, photos and decisions, with the ids that they are to keep. */
export const importPlan = z
  .strictObject({
    groups: z.array(z.strictObject({ name: text, permissions })),
    users: z.array(
      z.strictObject({ name: text, email: text, disabled: z.boolean(), groups: names, permissions }),
    ),
    albums: z.array(album),
  })
  .superRefine(({ albums }, context) => {
    const repeats = {
      album: firstRepeat(albums.map((each) => each.id)),
      photo: firstRepeat(albums.flatMap(({ photos }) => photos.map((photo) => photo.id))),
      folder: firstRepeat(albums.map(({ path, category }) => `${path} (${category})`)),
      file: firstRepeat(
        albums.flatMap(({ path, photos }) => photos.map(({ filename }) => `${path}/${filename}`)),
      ),
    };
    for (const [kind, value] of Object.entries(repeats)) {
      if (value !== undefined)
        context.addIssue({
          code: 'custom',
          path: ['albums'],
          message: `${kind} ${JSON.stringify(value)} is there twice`,
        });
    }
  });

export type ImportPlan = z.infer<typeof importPlan>;
