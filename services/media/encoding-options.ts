import { z } from 'zod';

/** An object that names any key it does not know, beside those that it does. */
function only<S extends z.ZodRawShape>(
  shape: S,
): z.ZodObject<{ [K in keyof S]: z.ZodOptional<S[K]> }, z.core.$strict> {
  const known = Object.keys(shape).join(', ');
  return z
    .strictObject(shape, {
      error: (issue) =>
        issue.code === 'unrecognized_keys' ? `${issue.keys.join(', ')} is not one of ${known}` : undefined,
    })
    .partial();
}

const quality = z.int().min(1).max(100);
/** Python's settings often hold 1 and 0 for true and false. */
const toggle = z.union([z.boolean(), z.literal([0, 1]).transform(Boolean)]);
const subsampling = z.literal([-1, 0, 1, 2, '4:4:4', '4:2:2', '4:2:0']);

/** The names and values are Pillow's, so that the settings of myks-gallery carry over. */
export const encodingOptions = only({
  JPEG: only({ quality, optimize: toggle, progressive: toggle, subsampling }),
  PNG: only({ optimize: toggle, compress_level: z.int().min(0).max(9) }),
  GIF: only({ optimize: toggle }),
  WEBP: only({ quality, lossless: toggle, method: z.int().min(0).max(6) }),
  AVIF: only({ quality, subsampling, speed: z.int().min(0).max(10) }),
});

export type EncodingOptions = z.infer<typeof encodingOptions>;
