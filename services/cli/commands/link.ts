import { z } from 'zod';
import { isKind } from '../../platform/errors.js';
import { connectToGallery } from '../api-client.js';
import { cliError } from '../error-codes.js';

export interface LinkFlags {
  data?: string;
  createAdmin?: boolean;
}

/** `vitrine link USER` */
export async function link(user: string, { data, createAdmin }: LinkFlags): Promise<void> {
  const api = connectToGallery(data);
  const path = `/users/${encodeURIComponent(user)}`;
  if (createAdmin) await api.json('PUT', path, z.unknown(), { permissions: ['admin'], disabled: false });
  try {
    if ((await api.json('GET', path, z.object({ disabled: z.boolean() }))).disabled) {
      throw cliError('link-for-disabled-user', { user });
    }
    console.log((await api.json('POST', `${path}/links`, z.object({ url: z.string() }), {})).url);
  } catch (cause) {
    if (!isKind(cause, 'not-found')) throw cause;
    throw cliError('link-for-unknown-user', { refusal: cause.message, cause });
  }
}
