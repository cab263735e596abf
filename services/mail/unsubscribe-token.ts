import { createHmac } from 'node:crypto';
import type { Recipient } from '../generated/access.js';

/** It can only turn notices off. It is stored nowhere, and holds for as long as the user has this address. */
export function unsubscribeToken(secret: string, { id, email }: Recipient): string {
  return createHmac('sha256', secret).update(`unsubscribe ${id} ${email}`).digest('base64url');
}
