import type { DatabaseLocation } from '../platform/database/settings.js';
import type { Service } from '../platform/lifecycle.js';
import { repeat, repeatOrWake } from '../platform/repeat.js';
import { MAIL, RECIPIENTS } from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/endpoint.js';
import { mailCalls } from './calls.js';
import { deliverDue } from './deliver.js';
import { mailError } from './error-codes.js';
import { Limits } from './limits.js';
import { Notices } from './news/notices.js';
import { Outbox } from './outbox.js';
import type { MailParts } from './parts.js';
import { createSmtp } from './smtp.js';
import { openStore } from './store/store.js';

export interface MailOptions extends Pick<MailParts, 'settings' | 'peers' | 'cache' | 'log'> {
  database: DatabaseLocation;
  internalToken: string;
}

/** A notice is late by at most two looks, which is little beside its delay. */
function lookEveryMs(delaySeconds: number): number {
  return Math.min(Math.max(delaySeconds * 100, 250), 30_000);
}

export async function startMail(options: MailOptions): Promise<Service> {
  const { settings, peers, cache, log, database, internalToken: secret } = options;
  if (!settings.GALLERY_URL) throw mailError('mail-not-set');
  const galleryUrl = settings.GALLERY_URL.href.replace(/\/+$/, '');
  const smtp = createSmtp(settings);
  const store = await openStore(database);
  const access = peers.client(RECIPIENTS);
  const outbox = new Outbox(store, () => sending.wake());
  const parts = { settings, galleryUrl, peers, access, cache, store, outbox, smtp, secret, log };
  const notices = new Notices(parts);
  const limits = new Limits(store, secret);

  async function sweep(): Promise<void> {
    await limits.sweep();
    await outbox.forgetFailures(() => false);
    await notices.dropEnded();
  }

  const sending = repeatOrWake({ name: 'Sending mail', everyMs: 1000, log }, (stopping) =>
    deliverDue(parts, notices, stopping),
  );
  const everyMs = lookEveryMs(settings.GALLERY_NOTICE_DELAY_SECONDS);
  const stopLooking = repeat({ name: 'Looking for news', everyMs, log }, () => notices.look());
  const stopSweeping = repeat({ name: 'Clearing old mail records', everyMs: 600_000, log }, sweep);

  return {
    endpoints: [endpoint(MAIL, mailCalls(parts, notices, limits))],
    // Not the mail server: the outbox takes mail while that is down.
    ready: async () => void (await outbox.waiting()),
    async stop() {
      await Promise.all([sending.stop(), stopLooking(), stopSweeping()]);
      await store.close();
    },
  };
}
