import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { MAX_TEXT_LENGTH } from '../../api/limits.js';
import { deleteGroup, getGroup, listGroups, putGroup } from '../../api/operations/groups.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Field, Link, PostButton, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Pager, pagingOf, Row, Rows } from '../parts/lists.js';
import { loadPeople, PermissionBadges, PermissionChoices, Picker, ViewAsButton } from '../parts/people.js';
import { Search } from '../parts/search.js';
import { someNames } from '../parts/wording.js';
import { action, attempt, screen } from '../route.js';

async function showGroups(context: Context, form: Form, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const [q, paging] = [form.text('q'), pagingOf(form)];
  const { groups, total } = await listGroups.perform(context, { q, ...paging });
  return (
    <Frame
      title={t('Groups')}
      section="groups"
      about={t('Share an album with a group once, and every member sees it.')}
      error={error}
    >
      <div class="columns with-form">
        <Card title={t('New group')}>
          <PostForm to="/admin/groups/">
            <Field label={t('Name')}>
              <input
                name="name"
                value={form.text('name')}
                required
                maxLength={MAX_TEXT_LENGTH}
                autoComplete="off"
              />
            </Field>
            <button class="button primary">{t('Add group')}</button>
          </PostForm>
        </Card>
        <div>
          <Search label={t('Find a name')} q={q} />
          <div class="card list">
            <Rows empty={q ? t('Nothing matches.') : t('There are none yet.')}>
              {groups.map(({ name, members, permissions }) => (
                <Row
                  name={<Link to={at.group(name)}>{name}</Link>}
                  about={someNames(t, members) || t('No members')}
                >
                  <PermissionBadges permissions={permissions} />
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

async function showGroup(context: Context, typed?: Form, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const [{ name, members, permissions }, people] = await Promise.all([
    getGroup.perform(context, context.request.params),
    loadPeople(context),
  ]);
  return (
    <Frame
      title={name}
      section="groups"
      error={error}
      actions={<ViewAsButton subject={`group:${name}`} name={name} />}
      narrow
    >
      <PostForm
        to={at.group(name)}
        fields={{ 'was.members': members, 'was.permissions': permissions }}
        class="card"
      >
        <Picker
          legend={t('Members')}
          name="members"
          all={people.users}
          chosen={typed?.list('members') ?? members}
        />
        <PermissionChoices chosen={typed?.list('permissions') ?? permissions} />
        <button class="button primary">{t('Save')}</button>
      </PostForm>
      <PostButton to={`${at.group(name)}delete`} class="danger">
        {t('Delete group')}
      </PostButton>
    </Frame>
  );
}

export const groupRoutes = [
  screen('/groups/', showGroups),
  action('/groups/', (context, form) =>
    attempt(
      context,
      async () => {
        const { name } = await putGroup.perform(context, {
          name: form.text('name').trim(),
          createOnly: true,
        });
        return after('created', at.group(name));
      },
      (error) => showGroups(context, form, error),
    ),
  ),
  screen('/groups/:name/', (context) => showGroup(context)),
  action('/groups/:name/', async (context, form) => {
    const { name, members, permissions } = await getGroup.perform(context, context.request.params);
    return attempt(
      context,
      async () => {
        await putGroup.perform(context, {
          name,
          members: form.merged('members', members),
          permissions: form.merged('permissions', permissions),
        });
        return after('saved', at.group(name));
      },
      (error) => showGroup(context, form, error),
    );
  }),
  action('/groups/:name/delete', async (context, form) => {
    const t = translatorOf(context);
    const { name } = await getGroup.perform(context, context.request.params);
    if (!form.has('confirmed')) {
      return (
        <Confirm
          question={t('Delete the group {name}?', { name })}
          yes={t('Delete group')}
          form={form}
          back={at.group(name)}
        >
          <p>
            {t(
              'Its members lose all that was shared with the group. A new group of the same name starts with nothing.',
            )}
          </p>
        </Confirm>
      );
    }
    await deleteGroup.perform(context, { name });
    return after('deleted', '/admin/groups/');
  }),
];
