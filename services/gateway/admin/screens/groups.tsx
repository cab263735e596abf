import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import {
  deleteGroup,
  getGroup,
  type GroupAnswer,
  listGroups,
  putGroup,
} from '../../api/operations/people.js';
import { at } from '../addresses.js';
import type { Form } from '../form.js';
import { PostButton, PostForm } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { loadPeople, PermissionChoices, Picker, ViewAsButton } from '../parts/people.js';
import { someNames } from '../parts/wording.js';
import { peopleRoutes } from './people.js';

async function showGroup(context: Context, group: GroupAnswer, typed?: Form, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const { name, members, permissions } = group;
  const people = await loadPeople(context);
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

export const groupRoutes = peopleRoutes<GroupAnswer>({
  kind: 'group',
  get: (context) => getGroup.perform(context, context.request.params),
  list: (context, query) => listGroups.perform(context, query).then(({ groups, total }) => [groups, total]),
  listWords: (t) => ({
    title: t('Groups'),
    about: t('Share an album with a group once, and every member sees it.'),
    formTitle: t('New group'),
    add: t('Add group'),
    search: t('Find a name'),
  }),
  describe: (t, { members }) => someNames(t, members) || t('No members'),
  create: (context, name) => putGroup.perform(context, { name, createOnly: true }),
  show: showGroup,
  save: (context, { name, members, permissions }, form) =>
    putGroup.perform(context, {
      name,
      members: form.merged('members', members),
      permissions: form.merged('permissions', permissions),
    }),
  deletion: (t, name) => ({
    question: t('Delete the group {name}?', { name }),
    yes: t('Delete group'),
    consequence: t(
      'Its members lose all that was shared with the group. A new group of the same name starts with nothing.',
    ),
  }),
  delete: (context, name) => deleteGroup.perform(context, { name }),
});
