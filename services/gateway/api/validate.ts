import type { z } from 'zod';
import type { GalleryError } from '../../platform/errors.js';
import { gatewayError } from '../error-codes.js';

const SHOWN_FAULTS = 5;

function describe(issue: z.core.$ZodIssue): string {
  const field = issue.path.join('.');
  if (issue.code === 'unrecognized_keys') {
    const names = issue.keys
      .slice(0, SHOWN_FAULTS)
      .map((key) => (field ? `${field}.${key}` : key).slice(0, 60));
    return `There is no field named ${names.map((name) => JSON.stringify(name)).join(' or ')}.`;
  }
  return `${field ? `"${field}"` : 'The body'} is not valid. ${issue.message}.`;
}

/** Refuses bad input with a sentence for each of the first few faults. */
export function validate<T>(schema: z.ZodType<T>, input: unknown): T {
  const { success, data, error } = schema.safeParse(input);
  if (success) return data;
  throw gatewayError('fields-invalid', {
    detail: error.issues.slice(0, SHOWN_FAULTS).map(describe).join(' '),
  });
}

export function nothingChosen(): GalleryError {
  return gatewayError('nothing-chosen');
}
