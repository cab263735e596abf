import { z } from 'zod';
import type { MailKind } from '../../../generated/mail.js';
import { chosenLanguage, translatorFor, translatorIn } from '../../../i18n/translator.js';
import { mailOf } from '../../mailing/client.js';
import { count, moment, name, text } from '../fields.js';
import { operation } from '../operation.js';

/** Short enough for the overview to open while the service is down. */
const LIST_DEADLINE_MS = 5000;
/** Longer than the service waits for a mail server to answer. */
const TEST_DEADLINE_MS = 45_000;

const KINDS = {
  MAIL_KIND_UNSPECIFIED: 'other',
  MAIL_KIND_SIGN_IN: 'signIn',
  MAIL_KIND_INVITATION: 'invitation',
  MAIL_KIND_NOTICE: 'notice',
} as const satisfies Record<MailKind, string>;

export const getMail = operation({
  method: 'GET',
  path: '/mail',
  permission: 'admin',
  summary: 'How mail is set up, what waits to be sent, and what was given up. 409 while mail is off',
  answer: z.object({
    server: z.string(),
    from: z.string(),
    galleryUrl: z.string().describe('What the links in mails start with.'),
    outbox: z.array(
      z.object({
        kind: z.enum(Object.values(KINDS)),
        user: z.string(),
        queuedAt: moment,
        attempts: count.describe('The tries that failed.'),
        failure: z.string().describe('Why the last one failed.'),
        givenUp: z.boolean(),
      }),
    ),
  }),
  async run(context) {
    const { mails, ...setUp } = await mailOf(context).ListOutbox({}, { deadlineMs: LIST_DEADLINE_MS });
    const outbox = mails.map((mail) => ({
      ...mail,
      kind: KINDS[mail.kind] ?? 'other',
      queuedAt: new Date(mail.queuedAt).toISOString(),
    }));
    return { ...setUp, outbox };
  },
});

export const sendTestMail = operation({
  method: 'POST',
  path: '/mail/test',
  permission: 'admin',
  summary: 'Send a test mail now. 422, with the reason, if the mail server does not take it',
  body: { to: text },
  async run(context, { to }) {
    const language = translatorFor(context.request).locale;
    await mailOf(context).SendTest({ to, language }, { deadlineMs: TEST_DEADLINE_MS });
  },
});

export const retryMail = operation({
  method: 'POST',
  path: '/mail/retry',
  permission: 'admin',
  summary: 'Try every mail that waits now',
  run: async (context) => void (await mailOf(context).RetryOutbox({})),
});

export const clearMailFailures = operation({
  method: 'DELETE',
  path: '/mail/failures',
  permission: 'admin',
  summary: 'Forget the mails that were given up',
  run: async (context) => void (await mailOf(context).ClearFailures({})),
});

export const inviteUser = operation({
  method: 'POST',
  path: '/users/{name}/invitation',
  permission: 'admin',
  summary: "Queue a mail with a sign-in link, to the user's address",
  params: { name },
  async run(context, { name: user }) {
    // Not the admin UI's language: that has fewer to choose from than a relative's mail.
    const { request } = context;
    const language = translatorIn(request.headers['accept-language'] ?? '', chosenLanguage(request)).locale;
    await mailOf(context).Invite({ user, language });
  },
});
