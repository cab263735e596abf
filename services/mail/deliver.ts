// Sends what is due in the outbox.
import { Counter } from 'prom-client';
import { GalleryError } from '../platform/errors.js';
import { withoutAddresses } from './addresses.js';
import { composeLinkMail, composeNotice, recipientOf } from './compose.js';
import type { Notices } from './news/notices.js';
import { type Claim, CLAIM_MS, isOverdue, type Job } from './outbox.js';
import type { MailParts } from './parts.js';

const tries = new Counter({
  name: 'vitrine_mails_total',
  help: 'Tries to send a mail, by its kind and outcome: sent, failed, or given-up.',
  labelNames: ['kind', 'outcome'],
});

const FINAL_CODES = ['mail-refused', 'mail-address-invalid'];

interface Round {
  parts: MailParts;
  notices: Notices;
  /** Asks the server once for all the jobs of a round. While it is down, no link is made for a mail that cannot go. */
  checkServer(): Promise<void>;
}

function isFinal(error: unknown, job: Job): boolean {
  return isOverdue(job) || (error instanceof GalleryError && FINAL_CODES.includes(error.code));
}

/** Says whether a mail went. None does where there is no longer anyone to write to, or anything to tell. */
async function send(round: Round, job: Job, claim: Claim): Promise<boolean> {
  const { parts, notices } = round;
  const recipient = await recipientOf(parts, job);
  if (!recipient) return false;
  const news = job.kind === 'notice' ? await notices.settledNews(recipient, job.transferRevision) : undefined;
  if (job.kind === 'notice' && !news) return false;
  const markTold = async (): Promise<void> => news && notices.markTold(recipient, job.transferRevision, news);

  try {
    await round.checkServer();
    const message = await (news
      ? composeNotice(parts, notices, { recipient, job, news })
      : composeLinkMail(parts, recipient, job));
    if (!message || !(await claim.renew())) return false;
    // The same for each try, so that mailboxes can drop the copy that follows a crash at the wrong moment.
    const messageId = `<${job.id}@${new URL(parts.galleryUrl).hostname}>`;
    await parts.smtp.send(recipient.email, { ...message, messageId });
  } catch (error) {
    // Otherwise the same news would be queued again at the next look.
    if (isFinal(error, job)) await markTold();
    throw error;
  }
  await markTold();
  return true;
}

async function attempt(round: Round, job: Job): Promise<void> {
  const { outbox, log } = round.parts;
  const claim = await outbox.claim(job);
  if (!claim) return;
  const { kind, userId } = job;
  const renew = (): void =>
    void claim.renew().catch((err: unknown) => log.warn({ err }, 'the outbox is out of reach'));
  const renewing = setInterval(renew, CLAIM_MS / 3);
  try {
    const sent = await send(round, job, claim);
    await claim.finish();
    if (!sent) return;
    tries.inc({ kind, outcome: 'sent' });
    log.info({ kind, userId }, 'mail sent');
  } catch (err) {
    const final = isFinal(err, job);
    tries.inc({ kind, outcome: final ? 'given-up' : 'failed' });
    log.warn({ err, kind, userId }, final ? 'a mail was given up' : 'a mail failed, and will be tried again');
    const failure = err instanceof GalleryError ? (err.parameters.reason ?? err.message) : 'See the log.';
    await claim.fail(withoutAddresses(failure), final);
  } finally {
    clearInterval(renewing);
  }
}

/** Someone is waiting at their screen for a sign-in link, so those go before a long row of notices. */
function byUrgency(a: Job, b: Job): number {
  return Number(a.kind === 'notice') - Number(b.kind === 'notice') || a.queuedAt - b.queuedAt;
}

export async function deliverDue(parts: MailParts, notices: Notices, stopping: AbortSignal): Promise<void> {
  let checking: Promise<void> | undefined;
  const round = { parts, notices, checkServer: () => (checking ??= parts.smtp.check()) };
  // A try that has failed is not due again in this round, which has already had the server's answer.
  const tried = new Set<string>();
  while (!stopping.aborted) {
    const due = (await parts.outbox.waiting()).filter(
      ({ id, dueAt }) => dueAt <= Date.now() && !tried.has(id),
    );
    const [job] = due.sort(byUrgency);
    if (!job) return;
    tried.add(job.id);
    await attempt(round, job);
  }
}
