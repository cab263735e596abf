import type { MailKind, MailServiceDefinition, OutboxMailInit } from '../generated/mail.js';
import { adminTranslatorIn } from '../i18n/translator.js';
import { networkOf } from '../platform/hosts.js';
import type { Handlers } from '../platform/rpc/endpoint.js';
import { sameSecret } from '../platform/secrets.js';
import { isPlainAddress } from './addresses.js';
import { isExcluded } from './compose.js';
import { mailError } from './error-codes.js';
import type { Limit, Limits } from './limits.js';
import { testContent } from './messages/admins.js';
import { layOut } from './messages/layout.js';
import type { Notices } from './news/notices.js';
import type { Job, JobKind } from './outbox.js';
import type { MailParts } from './parts.js';
import { unsubscribeToken } from './unsubscribe-token.js';

/** The pause is a link's life, so someone who uses up another's tries only keeps them supplied with links. */
const EACH_ADDRESS: Limit = { name: 'address', tries: 3, pauseMs: 15 * 60_000 };
const EACH_CLIENT: Limit = { name: 'client', tries: 20, pauseMs: 3 * 60_000 };

const KINDS: Record<JobKind, MailKind> = {
  'sign-in': 'MAIL_KIND_SIGN_IN',
  invitation: 'MAIL_KIND_INVITATION',
  notice: 'MAIL_KIND_NOTICE',
};

export function mailCalls(
  parts: MailParts,
  notices: Notices,
  limits: Limits,
): Handlers<MailServiceDefinition> {
  const { access, outbox, smtp, settings, galleryUrl, secret } = parts;
  return {
    async RequestSignIn({ email, clientAddress, language }) {
      if (!(await limits.take(EACH_CLIENT, networkOf(clientAddress)))) return {};
      const { recipients, transferRevision } = await access.ListRecipients({ email: email.trim() });
      // A couple may share a mailbox. Each gets a mail in their own name.
      const users = recipients.filter((recipient) => !isExcluded(recipient, settings));
      if (users.length === 0 || !(await limits.take(EACH_ADDRESS, email.trim().toLowerCase()))) return {};
      for (const { id } of users)
        await outbox.add({ kind: 'sign-in', userId: id, transferRevision, language });
      return {};
    },

    async Invite({ user, language }) {
      const { recipients, transferRevision } = await access.ListRecipients({});
      const recipient = recipients.find(({ name }) => name === user.normalize());
      if (!recipient) throw mailError('mail-no-recipient');
      if (!isPlainAddress(recipient.email)) throw mailError('mail-address-invalid');
      await outbox.add({ kind: 'invitation', userId: recipient.id, transferRevision, language });
      return {};
    },

    async SendTest({ to, language }) {
      const t = adminTranslatorIn(language, settings.GALLERY_LANGUAGE);
      const title = settings.GALLERY_TITLE;
      await smtp.send(to.trim(), layOut(t, title, testContent(t, title, galleryUrl)));
      return {};
    },

    CheckServer: () => smtp.check().then(() => ({})),

    StartNotices: ({ user }) => notices.start(user).then(() => ({})),

    async Unsubscribe({ token }) {
      const { recipients } = await access.ListRecipients({});
      const recipient = recipients.find((each) => sameSecret(token, unsubscribeToken(secret, each)));
      if (!recipient) throw mailError('unsubscribe-link-dead');
      return access.StopNotices({ userId: recipient.id });
    },

    async ListOutbox() {
      const { recipients, transferRevision } = await access.ListRecipients({});
      const names = new Map(recipients.map(({ id, name }) => [id, name]));
      const listed = (jobs: Job[], givenUp: boolean): (OutboxMailInit & { queuedAt: number })[] =>
        jobs
          .filter((job) => job.transferRevision === transferRevision && names.has(job.userId))
          .map(({ kind, userId, queuedAt, attempts, failure }) => ({
            kind: KINDS[kind],
            user: names.get(userId),
            queuedAt,
            attempts,
            failure,
            givenUp,
          }));
      const mails = [...listed(await outbox.waiting(), false), ...listed(await outbox.givenUp(), true)];
      mails.sort((a, b) => b.queuedAt - a.queuedAt);
      return { mails, server: smtp.server, from: smtp.from.address, galleryUrl };
    },

    RetryOutbox: () => outbox.retryNow().then(() => ({})),

    ClearFailures: () => outbox.forgetFailures(() => true).then(() => ({})),
  };
}
