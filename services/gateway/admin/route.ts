import type { VNode } from 'preact';
import { type ErrorKind, type GalleryError, isKind } from '../../platform/errors.js';
import type { Context } from '../api/context.js';
import { failureOf } from '../http/failures.js';
import type { Form } from './form.js';
import { translatorOf } from './parts/dialogue.js';

/** A page to show, or the route to go on to. */
export type PageOrRoute = VNode | string;

/** One address of the admin UI. Its Express route and its tests against lesser roles are made from this. */
export interface AdminRoute {
  method: 'GET' | 'POST';
  /** After /admin. */
  path: string;
  permission: 'anyone' | 'scan' | 'admin';
  handle(context: Context, form: Form): PageOrRoute | Promise<PageOrRoute>;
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

/** What the admin can put right, as against a fault of the gallery or a lack of permission. */
export function isRefusal(error: unknown): error is GalleryError {
  return isKind(error, 'invalid', 'conflict', 'not-found', 'unprocessable', 'too-large');
}

/** Tries a change. If it is refused, `again` shows the form with the reason, in the admin's language, and what was typed. */
export async function attempt(
  context: Context,
  change: () => Promise<PageOrRoute>,
  again: (reason: string, kind: ErrorKind) => PageOrRoute | Promise<PageOrRoute>,
): Promise<PageOrRoute> {
  try {
    return await change();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    context.response.status(failureOf(error).status);
    return again(translatorOf(context).message(error), error.kind);
  }
}
