import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { MAX_PAGE_SIZE } from '../../api/limits.js';
import { listSignInLinks } from '../../api/operations/links.js';
import { deleteUser, getUser, putUser, signOutEverywhere } from '../../api/operations/users.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Choice, Field, line, PostButton, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { loadPeople, PermissionChoices, Picker, ViewAsButton } from '../parts/people.js';
import { action, attempt, type Outcome, screen } from '../route.js';
import { SignInLinks } from './sign-in-links.js';

async function showUser(context: Context, typed?: Form, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const user = await getUser.perform(context, context.request.params);
  const { name } = user;
  const [people, { links, defaultDays }] = await Promise.all([
    loadPeople(context),
    listSignInLinks.perform(context, { name, pageSize: MAX_PAGE_SIZE }),
  ]);
  const was = {
    'was.email': user.email,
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

async function saveUser(context: Context, form: Form): Promise<Outcome> {
  const { name, groups, permissions } = await getUser.perform(context, context.request.params);
  return attempt(
    context,
    async () => {
      await putUser.perform(context, {
        name,
        email: form.changed('email'),
        groups: form.merged('groups', groups),
        permissions: form.merged('permissions', permissions),
        disabled: form.changed('disabled') === undefined ? undefined : form.has('disabled'),
      });
      return after('saved', at.user(name));
    },
    (error) => showUser(context, form, error),
  );
}

export const userRoutes = [
  screen('/users/:name/', (context) => showUser(context)),
  action('/users/:name/', saveUser),
  action('/users/:name/sign-out', async (context, form) => {
    const t = translatorOf(context);
    const { name } = await getUser.perform(context, context.request.params);
    if (!form.has('confirmed')) {
      return (
        <Confirm
          question={t('Sign {name} out everywhere?', { name })}
          yes={t('Sign out everywhere')}
          form={form}
          back={at.user(name)}
        >
          <p>
            {t(
              'Every phone and computer of theirs is signed out. Their sign-in links still work until you revoke them.',
            )}
          </p>
        </Confirm>
      );
    }
    await signOutEverywhere.perform(context, { name });
    return name === context.view.viewer.user ? '/' : after('signed-out', at.user(name));
  }),
  action('/users/:name/delete', async (context, form) => {
    const t = translatorOf(context);
    const { name } = await getUser.perform(context, context.request.params);
    if (!form.has('confirmed')) {
      return (
        <Confirm
          question={t('Delete the user {name}?', { name })}
          yes={t('Delete user')}
          form={form}
          back={at.user(name)}
        >
          <p>
            {t(
              'They lose all that was shared with them, and their sign-in links. A new user of the same name starts with nothing.',
            )}
          </p>
        </Confirm>
      );
    }
    await deleteUser.perform(context, { name });
    return name === context.view.viewer.user ? '/' : after('deleted', '/admin/users/');
  }),
];
