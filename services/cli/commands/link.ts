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
