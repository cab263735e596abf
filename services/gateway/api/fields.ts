import { z } from 'zod';
import type { Location, Permission } from '../../generated/access.js';
import type { DatePrecision } from '../../generated/catalog.js';
import { MAX_ID } from '../../platform/ids.js';
import { parseId } from '../http/urls.js';
import { PERMISSION_VALUES, type PermissionName, PERMISSIONS } from '../view/permissions.js';
import {
  DEFAULT_PAGE_SIZE,
  MAX_IDS,
  MAX_NAMES,
  MAX_PAGE_SIZE,
  MAX_QUERY_LENGTH,
  MAX_TEXT_LENGTH,
} from './limits.js';

/** Counts the items before it looks at any, so that a list past its limit is refused at once. */
export function listOf<T>(item: z.ZodType<T>, max: number): z.ZodType<T[]> {
  return z.preprocess((value, context) => {
    if (Array.isArray(value) && value.length > max) context.addIssue(`It may hold at most ${max} items`);
    return value;
  }, z.array(item).max(max));
}

/** A number that may come as text, as in a query or a form. */
export function numeric(schema: z.ZodNumber | z.ZodInt): z.ZodType<number> {
  return z.preprocess(
    (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
    schema,
  );
}

export const id = z.int().min(1).max(MAX_ID);
export const ids = listOf(id, MAX_IDS);
export const count = z.int().min(0);
export const text = z.string().max(MAX_TEXT_LENGTH);
export const name = text.min(1);
export const names = listOf(name, MAX_NAMES);
export const revision = numeric(z.int().min(0));

/** Text that is no id names nothing, and so answers 404. */
export const idInPath = {
  id: z.preprocess((value) => parseId(String(value)), z.int().min(0)),
};

export const search = { q: z.string().max(MAX_QUERY_LENGTH).default('') };

export const paging = {
  page: numeric(z.int().min(1).max(1_000_000)).default(1),
  pageSize: numeric(z.int().min(1).max(MAX_PAGE_SIZE)).default(DEFAULT_PAGE_SIZE),
};

export function pageOf<T>(items: readonly T[], { page, pageSize }: { page: number; pageSize: number }): T[] {
  return items.slice((page - 1) * pageSize, page * pageSize);
}

export const moment = z.iso.datetime();

/** The protos write "never" and "not yet" as 0. */
export function momentOrNull(at: number): string | null {
  return at === 0 ? null : new Date(at).toISOString();
}

export const precision = z.enum(['second', 'day', 'month', 'year']);
export type PrecisionName = z.infer<typeof precision>;

/** Undefined for a date that was stored with no precision. */
export function precisionName(stored: DatePrecision): PrecisionName | undefined {
  return precision.options.find((each) => stored === `DATE_PRECISION_${each.toUpperCase()}`);
}

export const location = z
  .enum(['hidden', 'files', 'shown'])
  .describe('Where photos were taken: told nowhere, left in the files that download, or also on pages.');
export type LocationName = z.infer<typeof location>;

export const LOCATION_VALUES: Record<LocationName, Location> = {
  hidden: 'LOCATION_HIDDEN',
  files: 'LOCATION_FILES',
  shown: 'LOCATION_SHOWN',
};

export function locationName(given: Location): LocationName {
  return location.options.find((each) => LOCATION_VALUES[each] === given) ?? 'files';
}

/** For the catalog an empty value drops an edit. */
export function orDropped<T>(value: T | null | undefined, empty: T): T | undefined {
  return value === null ? empty : value;
}

export const expiry = z
  .union([z.iso.datetime({ offset: true }), z.iso.date(), z.null()], {
    error: 'Expected a moment such as 2031-01-31T18:00:00Z, or null for never',
  })
  // However early, a moment must not become the 0 that means never.
  .transform((value) => (value === null ? 0 : Math.max(1, Date.parse(value))));

export const permissions = listOf(z.enum(PERMISSIONS), 10);

export function permissionValues(given: PermissionName[] | undefined): { values: Permission[] } | undefined {
  return given && { values: [...new Set(given)].map((permission) => PERMISSION_VALUES[permission]) };
}

/** These go with an English sentence, so that a client can act on it or word it in its own language. */
export const coded = {
  code: z
    .string()
    .describe('Stable from release to release. Empty for none, and in what an earlier release wrote.'),
  parameters: z.record(z.string(), z.string()).describe('The values that the sentence names.'),
};
