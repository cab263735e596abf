import { isLoopback } from '../../platform/hosts.js';
import { createPeers } from '../../platform/rpc/client.js';
import { MAIL } from '../../platform/rpc/contracts.js';
import { rpcSecurity } from '../../platform/rpc/settings.js';
import type { AllSettings } from '../settings.js';
import type { Check } from './check.js';

const DEADLINE_MS = 18_000;

async function askService(address: string, settings: AllSettings): Promise<void> {
  const peers = createPeers(() => address, rpcSecurity(settings, settings.GALLERY_INTERNAL_TOKEN ?? ''));
  await peers
    .client(MAIL)
    .CheckServer({}, { deadlineMs: DEADLINE_MS })
    .finally(() => peers.close());
}

/** It connects to the mail server and signs in there, and sends nothing. */
export function* mailChecks(settings: AllSettings): Generator<Check> {
  const { GALLERY_SMTP_URL: server, GALLERY_MAIL_ADDRESS: address, GALLERY_URL: url } = settings;
  if (address) {
    // A separate gateway does not have the server's password.
    yield {
      name: `The mail service at ${address}, and its mail server`,
      fix: 'Check that it runs, GALLERY_MAIL_ADDRESS, and its GALLERY_SMTP_URL.',
      run: () => askService(address, settings),
    };
  }
  if (!server) return;
  yield {
    name: `Mail server (SMTP) at ${server.host}`,
    fix: 'Check GALLERY_SMTP_URL: smtps:// is for a port that starts with TLS, as 465 does, and smtp:// for one with STARTTLS.',
    run: async () => (await import('../../mail/smtp.js')).createSmtp(settings).check(),
  };
  yield {
    name: 'Links in mails',
    optional: true,
    fix: 'Set GALLERY_URL to the address at which relatives reach the gallery.',
    run: () =>
      url && !isLoopback(url)
        ? Promise.resolve()
        : Promise.reject(new Error('They open only on this computer.')),
  };
}
