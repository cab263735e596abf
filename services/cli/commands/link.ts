import { z } from 'zod';
import { GalleryError, isKind } from '../../platform/errors.js';
import { connectToGallery } from '../api-client.js';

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
      throw new GalleryError(
        'conflict',
        `The user ${JSON.stringify(user)} is disabled, so no link would open. Enable them in the admin UI, or with --create-admin, which makes them an admin.`,
      );
    }
    console.log((await api.json('POST', `${path}/links`, z.object({ url: z.string() }), {})).url);
  } catch (cause) {
    if (!isKind(cause, 'not-found')) throw cause;
    throw new GalleryError(
      'not-found',
      `${cause.message} With --create-admin, this command makes that user an admin first.`,
      { cause },
    );
  }
}
