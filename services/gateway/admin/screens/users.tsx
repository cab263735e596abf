import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { MAX_PAGE_SIZE } from '../../api/limits.js';
import { listSignInLinks } from '../../api/operations/links.js';
import {
  deleteUser,
  getUser,
  listUsers,
  putUser,
  signOutEverywhere,
  type UserAnswer,
} from '../../api/operations/people.js';
import { hasMail } from '../../mailing/client.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Choice, Field, line, Link, PostButton, PostForm } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { mailChangesIn, MailFields, mailFieldsWere } from '../parts/mail.js';
import { loadPeople, PermissionChoices, Picker, ViewAsButton } from '../parts/people.js';
import { someNames } from '../parts/wording.js';
import { confirmedAction, peopleRoutes, type PeopleScreens } from './people.js';
import { SignInLinks } from './sign-in-links.js';

async function showUser(context: Context, user: UserAnswer, typed?: Form, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const { name } = user;
  const [people, { links, defaultDays }] = await Promise.all([
    loadPeople(context),
    listSignInLinks.perform(context, { name, pageSize: MAX_PAGE_SIZE }),
  ]);
  const was = {
    ...mailFieldsWere(user),
    'was.groups': user.groups,
    'was.permissions': user.permissions,
    'was.disabled': user.disabled ? 'on' : '',
  };
  return (
    <Frame
      title={name}
      section="users"
      error={error}
      about={line(
        user.oidc && t('Signs in through your identity provider'),
        user.oidcGroups.length > 0 && t('Groups from there: {names}', { names: user.oidcGroups.join(', ') }),
      )}
      actions={<ViewAsButton subject={`user:${name}`} name={name} />}
    >
      <div class="columns">
        <SignInLinks user={name} disabled={user.disabled} links={links} defaultDays={defaultDays} />
        <div>
          <Card title={t('Details')}>
            <PostForm to={at.user(name)} fields={was}>
              <Field label={t('E-mail address (optional)')}>
                <input
                  name="email"
                  type="email"
                  value={typed?.text('email') ?? user.email}
                  autoComplete="off"
                />
              </Field>
              <MailFields user={user} typed={typed} />
              <Picker
                legend={t('Groups')}
                name="groups"
                all={people.groups}
                chosen={typed?.list('groups') ?? user.groups}
              />
              <PermissionChoices chosen={typed?.list('permissions') ?? user.permissions} />
              <fieldset>
                <legend>{t('Account')}</legend>
                <Choice
                  name="disabled"
                  checked={typed?.has('disabled') ?? user.disabled}
                  label={t('Disabled')}
                  hint={t('They are signed out and cannot sign in. What you shared is kept.')}
                />
              </fieldset>
              <button class="button primary">{t('Save')}</button>
            </PostForm>
          </Card>
          <div class="actions">
            {hasMail(context.settings) && user.email && !user.disabled && (
              <PostButton to={`${at.user(name)}invitation`} fields={{ back: at.user(name) }}>
                {t('Send an invitation')}
              </PostButton>
            )}
            <PostButton to={`${at.user(name)}sign-out`}>{t('Sign out everywhere')}</PostButton>
            <PostButton to={`${at.user(name)}delete`} class="danger">
              {t('Delete user')}
            </PostButton>
          </div>
        </div>
      </div>
    </Frame>
  );
}

async function newUserFields(context: Context, typed: Form): Promise<VNode> {
  const t = translatorOf(context);
  const { groups } = await loadPeople(context);
  return (
    <>
      <Field label={t('E-mail address (optional)')}>
        <input name="email" type="email" value={typed.text('email')} autoComplete="off" />
      </Field>
      <Picker legend={t('Groups')} name="groups" all={groups} chosen={typed.list('groups')} />
    </>
  );
}

const screens: PeopleScreens<UserAnswer> = {
  kind: 'user',
  get: (context) => getUser.perform(context, context.request.params),
  list: (context, query) => listUsers.perform(context, query).then(({ users, total }) => [users, total]),
  listWords: (t, total) => ({
    title: t('Users'),
    about: t.plural(total, '{count} user', '{count} users'),
    formTitle: t('New user'),
    add: t('Add user'),
    search: t('Name, e-mail address or group'),
  }),
  listActions: (t) => (
    <Link to="/admin/deleted-users/" class="button">
      {t('Deleted users')}
    </Link>
  ),
  describe: (t, user) => line(user.email, someNames(t, [...new Set([...user.groups, ...user.oidcGroups])])),
  newFields: newUserFields,
  create: (context, name, form) =>
    putUser.perform(context, {
      name,
      email: form.text('email'),
      groups: form.list('groups'),
      createOnly: true,
    }),
  show: showUser,
  save: (context, { name, groups, permissions }, form) =>
    putUser.perform(context, {
      name,
      ...mailChangesIn(form),
      groups: form.merged('groups', groups),
      permissions: form.merged('permissions', permissions),
      disabled: form.changed('disabled') === undefined ? undefined : form.has('disabled'),
    }),
  deletion: (t, name) => ({
    question: t('Delete the user {name}?', { name }),
    yes: t('Delete user'),
    consequence: t(
      'They lose all that was shared with them, and their sign-in links. A new user of the same name starts with nothing.',
    ),
  }),
  delete: (context, name) => deleteUser.perform(context, { name }),
};

export const userRoutes = [
  ...peopleRoutes(screens),
  confirmedAction(
    screens,
    'sign-out',
    (t, name) => ({
      question: t('Sign {name} out everywhere?', { name }),
      yes: t('Sign out everywhere'),
      consequence: t(
        'Every phone and computer of theirs is signed out. Their sign-in links still work until you revoke them.',
      ),
    }),
    async (context, name) => {
      await signOutEverywhere.perform(context, { name });
      return after('signed-out', at.user(name));
    },
  ),
];
