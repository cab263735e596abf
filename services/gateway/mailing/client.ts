import type { MailServiceDefinition } from '../../generated/mail.js';
import type { Client } from '../../platform/rpc/peers.js';
import { MAIL } from '../../platform/rpc/contracts.js';
import { gatewayError } from '../error-codes.js';
import type { Parts } from '../parts.js';
import type { GatewaySettings } from '../settings.js';

const START_DEADLINE_MS = 5000;

/** The mail service runs only where an SMTP server is set, and only then does the gateway have its address. */
export function hasMail(settings: GatewaySettings): boolean {
  return settings.GALLERY_MAIL_ADDRESS !== undefined;
}

export function mailOf({
  settings,
  peers,
}: Pick<Parts, 'settings' | 'peers'>): Client<MailServiceDefinition> {
  if (!hasMail(settings)) throw gatewayError('mail-off');
  return peers.client(MAIL);
}

/** So that what is shared right after notices are turned on is news. If it fails, that is at worst not told. */
export async function startNotices(
  parts: Pick<Parts, 'settings' | 'peers' | 'log'>,
  user: string,
): Promise<void> {
  if (!hasMail(parts.settings)) return;
  await mailOf(parts)
    .StartNotices({ user }, { deadlineMs: START_DEADLINE_MS })
    .catch((err: unknown) => parts.log.warn({ err }, 'notices start at the next look of the mail service'));
}
