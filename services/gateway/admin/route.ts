import type { VNode } from 'preact';
import { isKind } from '../../platform/errors.js';
import type { Context } from '../api/context.js';
import { failureOf } from '../http/failures.js';
import type { Form } from './form.js';

/** A page to show, or the route to go on to. */
export type Outcome = VNode | string;

/** One address of the admin UI. Its Express route and its tests against lesser roles are made from this. */
export interface AdminRoute {
  method: 'GET' | 'POST';
  /** After /admin. */
  path: string;
  permission: 'anyone' | 'scan' | 'admin';
  handle(context: Context, form: Form): Outcome | Promise<Outcome>;
}

export function screen(
  path: string,
  handle: AdminRoute['handle'],
  permission: AdminRoute['permission'] = 'admin',
): AdminRoute {
  return { method: 'GET', path, permission, handle };
}

export function action(...given: Parameters<typeof screen>): AdminRoute {
  return { ...screen(...given), method: 'POST' };
}

/** Tries a change. If it is refused, `again` shows the form with the reason and what was typed. */
export async function attempt(
  { response }: Context,
  change: () => Promise<Outcome>,
  again: (reason: string) => Outcome | Promise<Outcome>,
): Promise<Outcome> {
  try {
    return await change();
  } catch (error) {
    if (!isKind(error, 'invalid', 'conflict', 'not-found', 'unprocessable', 'too-large')) throw error;
    response.status(failureOf(error).status);
    return again(error.message);
  }
}
