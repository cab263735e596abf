import type { VNode } from 'preact';
import { type Context, found } from '../../api/context.js';
import { eraseUser, listDeletedUsers } from '../../api/operations/people.js';
import { parseId } from '../../http/urls.js';
import { after } from '../addresses.js';
import type { Form } from '../form.js';
import { line, PostButton } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { Pager, pagingOf, Row, Rows } from '../parts/lists.js';
import { when } from '../parts/wording.js';
import { action, type PageOrRoute, screen } from '../route.js';

const LIST = '/admin/deleted-users/';

async function showDeletedUsers(context: Context, form: Form): Promise<VNode> {
  const t = translatorOf(context);
  const paging = pagingOf(form);
  const { users, total } = await listDeletedUsers.perform(context, paging);
  return (
    <Frame
      title={t('Deleted users')}
      section="users"
      about={t('Their names and addresses stay in the history, and so in backups, until you erase them.')}
      narrow
    >
      <div class="card list">
        <Rows empty={t('There is nobody to erase.')}>
          {users.map(({ id, name, email, deletedAt }) => (
            <Row name={name} about={line(email, t('Deleted {when}', { when: when(t, deletedAt) }))}>
              <PostButton to={`${LIST}${id}/erase`} fields={{ back: LIST }} class="small danger" about={name}>
                {t('Erase')}
              </PostButton>
            </Row>
          ))}
        </Rows>
      </div>
      <Pager {...paging} total={total} />
    </Frame>
  );
}

async function erase(context: Context, form: Form): Promise<PageOrRoute> {
  const t = translatorOf(context);
  const id = parseId(context.request.params.id);
  if (!form.has('confirmed')) {
    const { name } = found((await context.access.ListDeletedUsers({})).users.find((user) => user.id === id));
    return (
      <Confirm question={t('Erase {name} for good?', { name })} yes={t('Erase')} form={form} back={LIST}>
        <p>
          {t(
            'The history will show a number in place of their name, and nobody’s access changes. Backups that you have already made still hold the name.',
          )}
        </p>
      </Confirm>
    );
  }
  await eraseUser.perform(context, { id });
  return after('erased', LIST);
}

export const deletedUserRoutes = [
  screen('/deleted-users/', showDeletedUsers),
  action('/deleted-users/:id/erase', erase),
];
