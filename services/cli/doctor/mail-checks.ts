import { isLoopback } from '../../platform/hosts.js';
import type { AllSettings } from '../settings.js';
import type { Check } from './check.js';

/** It connects to the mail server and signs in there, and sends nothing. */
export function* mailChecks(settings: AllSettings): Generator<Check> {
  const { GALLERY_SMTP_URL: server, GALLERY_URL: url } = settings;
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
