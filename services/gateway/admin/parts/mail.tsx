// The fields about mail on a user's screen and in the Share dialog.
import type { VNode } from 'preact';
import { LANGUAGES } from '../../../i18n/catalogues.js';
import type { UserAnswer } from '../../api/operations/people.js';
import { hasMail } from '../../mailing/client.js';
import { usePage } from '../../pages/render.js';
import type { Form } from '../form.js';
import { Choice, Field, Options, PostForm } from './controls.js';

type MailChoices = Pick<UserAnswer, 'email' | 'notices' | 'language'>;

/** What the form was filled with, so that only what was changed in it is saved. */
export function mailFieldsWere({ email, notices, language }: MailChoices): Record<string, string> {
  return { 'was.email': email, 'was.notices': notices ? 'on' : '', 'was.language': language };
}

/** A field that is undefined stays as it is. */
export function mailChangesIn(form: Form): Partial<MailChoices> {
  return {
    email: form.changed('email'),
    notices: form.changed('notices') === undefined ? undefined : form.has('notices'),
    language: form.changed('language'),
  };
}

export function MailFields({ user, typed }: { user: MailChoices; typed?: Form }): VNode {
  const { t, settings } = usePage();
  const names = new Intl.DisplayNames(t.locale, { type: 'language' });
  const tags = new Set([...LANGUAGES, user.language].filter(Boolean));
  const options = Array.from(tags, (tag): [string, string] => [tag, names.of(tag) ?? tag]);
  const hint = t(
    'One e-mail when sharing has gone quiet. An admin hears of reviews and of scans that go wrong instead.',
  );
  return (
    <>
      <Field label={t('Language of their e-mails')}>
        <select name="language">
          <Options
            options={[['', t('That of their last visit')], ...options]}
            chosen={typed?.text('language') ?? user.language}
          />
        </select>
      </Field>
      <div class="field">
        <Choice
          name="notices"
          checked={typed?.has('notices') ?? user.notices}
          label={t('Tell them of new photos')}
          hint={hasMail(settings) ? hint : t('Nothing is sent while e-mail is off.')}
        />
      </div>
    </>
  );
}

/** For someone who has just been added in the Share dialog. */
export function InviteForm({ to, user, typed }: { to: string; user: UserAnswer; typed?: Form }): VNode {
  const { t } = usePage();
  return (
    <section>
      <h2>{t('Invite {name} by e-mail', { name: user.name })}</h2>
      <PostForm to={to} fields={{ invitee: user.name, ...mailFieldsWere(user) }}>
        <Field label={t('E-mail address')}>
          <input
            name="email"
            type="email"
            value={typed?.text('email') ?? user.email}
            autoComplete="off"
            required
          />
        </Field>
        <MailFields user={user} typed={typed} />
        <button class="button primary">{t('Send an invitation')}</button>
      </PostForm>
    </section>
  );
}
