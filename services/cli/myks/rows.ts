import { z } from 'zod';
import { type GalleryError, messageOf } from '../../platform/errors.js';
import { cliError } from '../error-codes.js';

const id = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);
/** A primary key, or with --natural-foreign a list of values. */
const reference = z.union([z.int(), z.array(z.string()).min(1)]);
const references = z.array(reference);
const policy = { public: z.boolean(), users: references, groups: references };

const withId = <F extends z.core.$ZodShape>(
  fields: F,
): z.ZodObject<{ pk: typeof id; fields: z.ZodObject<F> }> => z.object({ pk: id, fields: z.object(fields) });
/** With --natural-primary these rows have no primary key. */
const withAnyKey = <F extends z.core.$ZodShape>(
  fields: F,
): z.ZodObject<{ pk: z.ZodOptional<z.ZodNullable<z.ZodInt>>; fields: z.ZodObject<F> }> =>
  z.object({ pk: z.int().nullish(), fields: z.object(fields) });

const MODELS = {
  'contenttypes.contenttype': withAnyKey({ app_label: z.string(), model: z.string() }),
  'auth.permission': withAnyKey({ name: z.string(), codename: z.string(), content_type: reference }),
  'auth.group': withAnyKey({ name: z.string(), permissions: references }),
  'auth.user': withAnyKey({
    username: z.string(),
    email: z.string(),
    is_active: z.boolean(),
    is_superuser: z.boolean(),
    groups: references,
    user_permissions: references,
  }),
  'gallery.album': withId({
    category: z.string(),
    dirpath: z.string(),
    date: z.iso.date(),
    name: z.string(),
  }),
  'gallery.photo': withId({ album: id, filename: z.string().min(1) }),
  'gallery.albumaccesspolicy': withId({ ...policy, album: id, inherit: z.boolean() }),
  'gallery.photoaccesspolicy': withId({ ...policy, photo: id }),
};

export type Reference = z.infer<typeof reference>;
export type Rows = { [M in keyof typeof MODELS]: z.infer<(typeof MODELS)[M]>[] };

export function badDump(why: string): GalleryError {
  return cliError('dump-invalid', { detail: why });
}

function parseList(text: string): unknown[] {
  const trimmed = text.trim();
  if (!trimmed.startsWith('[')) {
    throw badDump(
      trimmed ? 'it does not start as the JSON list that "manage.py dumpdata" writes' : 'it is empty',
    );
  }
  try {
    return JSON.parse(trimmed) as unknown[];
  } catch (error) {
    // The parser's own message quotes the text, which holds password hashes.
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const cutShort = !/\}\s*\]$/.test(trimmed);
    throw badDump(
      cutShort
        ? 'it is cut short, or has other text at its end'
        : `it is not valid JSON${position ? ` at character ${position}` : ''}`,
    );
  }
}

/** Sorts the rows of a dump by model. Those of other apps are left out. */
export function readRows(text: string): Rows {
  const rows = new Map<string, unknown[]>(Object.keys(MODELS).map((model) => [model, []]));
  for (const [index, row] of parseList(text).entries()) {
    const { model } = Object(row) as { model?: unknown };
    if (typeof model !== 'string') throw badDump(`row ${index + 1} names no model`);
    const name = model.toLowerCase();
    const list = rows.get(name);
    if (!list) continue;
    const { data, error } = MODELS[name as keyof Rows].safeParse(row);
    const [issue] = error?.issues ?? [];
    if (issue)
      throw badDump(`row ${index + 1} (${name}) has a wrong ${issue.path.join('.')} (${issue.message})`);
    list.push(data);
  }
  return Object.fromEntries(rows) as Rows;
}
