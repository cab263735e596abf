import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { MAX_TEXT_LENGTH } from '../../api/limits.js';
import { listUsers, putUser } from '../../api/operations/users.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Badge, Field, line, Link, PostForm } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Pager, pagingOf, Row, Rows } from '../parts/lists.js';
import { loadPeople, PermissionBadges, Picker } from '../parts/people.js';
import { Search } from '../parts/search.js';
import { someNames } from '../parts/wording.js';
import { action, attempt, screen } from '../route.js';

async function showUsers(context: Context, form: Form, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const [q, paging] = [form.text('q'), pagingOf(form)];
  const [{ users, total }, people] = await Promise.all([
    listUsers.perform(context, { q, ...paging }),
    loadPeople(context),
  ]);
  return (
    <Frame
      title={t('Users')}
      section="users"
      about={t.plural(total, '{count} user', '{count} users')}
      error={error}
    >
      <div class="columns with-form">
        <Card title={t('New user')}>
          <PostForm to="/admin/users/">
            <Field label={t('Name')}>
              <input
                name="name"
                value={form.text('name')}
                required
                maxLength={MAX_TEXT_LENGTH}
                autoComplete="off"
              />
            </Field>
            <Field label={t('E-mail address (optional)')}>
              <input name="email" type="email" value={form.text('email')} autoComplete="off" />
            </Field>
            <Picker legend={t('Groups')} name="groups" all={people.groups} chosen={form.list('groups')} />
            <button class="button primary">{t('Add user')}</button>
          </PostForm>
        </Card>
        <div>
          <Search label={t('Name, e-mail address or group')} q={q} />
          <div class="card list">
            <Rows empty={t('Nothing matches.')}>
              {users.map((user) => (
                <Row
                  name={<Link to={at.user(user.name)}>{user.name}</Link>}
                  about={line(user.email, someNames(t, [...new Set([...user.groups, ...user.oidcGroups])]))}
                >
                  <PermissionBadges permissions={user.permissions} />
                  {user.disabled && <Badge tone="bad">{t('Disabled')}</Badge>}
                </Row>
              ))}
            </Rows>
          </div>
          <Pager {...paging} total={total} />
        </div>
      </div>
    </Frame>
  );
}

export const userListRoutes = [
  screen('/users/', showUsers),
  action('/users/', (context, form) =>
    attempt(
      context,
      async () => {
        const { name } = await putUser.perform(context, {
          name: form.text('name').trim(),
          email: form.text('email'),
          groups: form.list('groups'),
          createOnly: true,
        });
        return after('created', at.user(name));
      },
      (error) => showUsers(context, form, error),
    ),
  ),
];
