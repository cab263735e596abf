import type { VNode } from 'preact';
import { isKind } from '../../../platform/errors.js';
import { isLoopback } from '../../../platform/hosts.js';
import type { Context } from '../../api/context.js';
import type { AnswerOf } from '../../api/operation.js';
import {
  clearMailFailures,
  getMail,
  inviteUser,
  retryMail,
  sendTestMail,
} from '../../api/operations/mail.js';
import { getUser } from '../../api/operations/people.js';
import { hasMail } from '../../mailing/client.js';
import { usePage } from '../../pages/render.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Badge, Field, line, Link, PostButton, PostForm } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Row, Rows } from '../parts/lists.js';
import { when } from '../parts/wording.js';
import { action, attempt, screen } from '../route.js';

const HERE = '/admin/mail/';

type MailStatus = AnswerOf<typeof getMail>;
export type MailState = MailStatus | 'off' | 'silent';

export async function loadMail(context: Context): Promise<MailState> {
  if (!hasMail(context.settings)) return 'off';
  return getMail.perform(context, {}).catch((error: unknown) => {
    if (!isKind(error, 'unavailable', 'busy')) throw error;
    return 'silent' as const;
  });
}

/** For the overview. It is nothing while all is well. */
export function MailTrouble({ mail }: { mail: MailState }): VNode | null {
  const { t } = usePage();
  if (mail === 'off') return null;
  if (mail === 'silent')
    return <p class="warning">{t('The mail service does not answer, so no e-mail goes out for now.')}</p>;
  const failed = mail.outbox.filter(({ attempts }) => attempts > 0).length;
  if (failed === 0) return null;
  return (
    <p class="warning">
      <Link to={HERE}>
        {t.plural(failed, '{count} e-mail could not be sent', '{count} e-mails could not be sent')}
      </Link>
    </p>
  );
}

function Outbox({ outbox }: Pick<MailStatus, 'outbox'>): VNode {
  const { t } = usePage();
  const kinds = { signIn: t('Sign-in link'), invitation: t('Invitation'), notice: t('Notice'), other: '' };
  return (
    <Card title={t('Outbox')}>
      <Rows empty={t('Nothing waits to be sent.')}>
        {outbox.map(({ kind, user, queuedAt, attempts, failure, givenUp }) => (
          <Row
            name={<Link to={at.user(user)}>{user}</Link>}
            about={
              <>
                {failure && <div>{failure}</div>}
                {line(
                  kinds[kind],
                  when(t, queuedAt),
                  attempts > 0 && t.plural(attempts, '{count} try', '{count} tries'),
                )}
              </>
            }
          >
            <Badge>{givenUp ? t('Given up') : t('Waits to be sent')}</Badge>
          </Row>
        ))}
      </Rows>
      <div class="actions">
        {outbox.some(({ givenUp }) => !givenUp) && (
          <PostButton to={`${HERE}retry`} class="small">
            {t('Try now')}
          </PostButton>
        )}
        {outbox.some(({ givenUp }) => givenUp) && (
          <PostButton to={`${HERE}clear`} class="small">
            {t('Clear those given up')}
          </PostButton>
        )}
      </div>
    </Card>
  );
}

function TestCard({ mail: { server, from, galleryUrl }, to }: { mail: MailStatus; to: string }): VNode {
  const { t } = usePage();
  return (
    <Card title={t('Mail server')}>
      <p class="muted">{t('E-mails go from {from} through {server}.', { from, server })}</p>
      {isLoopback(new URL(galleryUrl)) && (
        <p class="warning">
          {t(
            'Their links start with {url}, which opens only on this computer. Set GALLERY_URL to the public address.',
            {
              url: galleryUrl,
            },
          )}
        </p>
      )}
      <PostForm to={`${HERE}test`} class="one-line">
        <Field label={t('E-mail address')}>
          <input name="to" type="email" value={to} required />
        </Field>
        <button class="button">{t('Send a test e-mail')}</button>
      </PostForm>
    </Card>
  );
}

async function showMail(context: Context, typed?: Form, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const mail = await loadMail(context);
  const name = context.view.viewer.user;
  const to = typed?.text('to') ?? (name && (await getUser.perform(context, { name })).email);
  return (
    <Frame title={t('E-mail')} section="mail" error={error} narrow>
      {mail === 'off' && (
        <p class="card">
          {t(
            'E-mail is off. Set GALLERY_SMTP_URL and GALLERY_MAIL_FROM to send invitations, sign-in links and notices of new photos.',
          )}
        </p>
      )}
      {mail === 'silent' && <MailTrouble mail={mail} />}
      {typeof mail === 'object' && [<Outbox outbox={mail.outbox} />, <TestCard mail={mail} to={to} />]}
    </Frame>
  );
}

export const mailRoutes = [
  screen('/mail/', (context) => showMail(context)),
  action('/mail/test', (context, form) =>
    attempt(
      context,
      () => sendTestMail.perform(context, { to: form.text('to') }).then(() => after('test-sent', HERE)),
      (error) => showMail(context, form, error),
    ),
  ),
  action('/mail/retry', (context) => retryMail.perform(context, {}).then(() => HERE)),
  action('/mail/clear', (context) => clearMailFailures.perform(context, {}).then(() => HERE)),
  action('/users/:name/invitation', async (context) => {
    const name = String(context.request.params.name);
    await inviteUser.perform(context, { name });
    return after('invited', at.user(name));
  }),
];
