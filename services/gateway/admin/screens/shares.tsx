import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { createShareLink, listShareLinks, revokeShareLink } from '../../api/operations/links.js';
import type { FolderTarget } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { after } from '../addresses.js';
import type { Form } from '../form.js';
import { Link, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { NewLinkPage, ShareLinkFields, shareLinkIn, ShareRow } from '../parts/links.js';
import { Pager, pagingOf, Rows } from '../parts/lists.js';
import { Search } from '../parts/search.js';
import { someNames } from '../parts/wording.js';
import { fullName } from '../places.js';
import { action, attempt, type PageOrRoute, screen } from '../route.js';
import { selectedIds, targetIn } from '../selection.js';

const LIST = '/admin/shares/';

async function showShares(context: Context, form: Form): Promise<VNode> {
  const t = translatorOf(context);
  const [q, paging] = [form.text('q'), pagingOf(form)];
  const { shares, total } = await listShareLinks.perform(context, { q, ...paging });
  return (
    <Frame
      title={t('Share links')}
      section="shares"
      about={t('A share link opens some albums for whoever has it, with no account.')}
      actions={
        <Link to="/admin/albums/" class="button primary">
          {t('Choose albums to share')}
        </Link>
      }
    >
      <Search label={t('Note or album')} q={q} />
      <div class="card list">
        <Rows empty={q ? t('Nothing matches.') : t('There are none yet.')}>
          {shares.map((share) => (
            <ShareRow share={share} />
          ))}
        </Rows>
      </div>
      <Pager {...paging} total={total} />
    </Frame>
  );
}

interface ShareEditorProps {
  target: FolderTarget;
  ids: number[];
  back: string;
  typed?: Form;
  error?: string;
}

const folderTargetIn = (form: Form): FolderTarget =>
  targetIn(form) === 'collection' ? 'collection' : 'album';

function ShareEditor({ target, ids, back, typed, error }: ShareEditorProps): VNode {
  const { t, view } = usePage();
  const names = someNames(
    t,
    ids.map((id) => fullName(t, view, target, id)),
  );
  return (
    <Frame title={t('Make a share link')} section="shares" about={names} error={error} narrow>
      <PostForm to={LIST} fields={{ target, ids: ids.join(','), back }} class="card">
        <ShareLinkFields typed={typed} />
        {target === 'collection' && (
          <p class="muted">
            {t('It gives albums that arrive later too, and none that has access of its own.')}
          </p>
        )}
        <p class="muted">
          {t('The link never shows a hidden photo, or one that is kept for chosen people.')}
        </p>
        <div class="actions">
          <button class="button primary">{t('Make the link')}</button>
          <Link to={back} class="button quiet">
            {t('Cancel')}
          </Link>
        </div>
      </PostForm>
    </Frame>
  );
}

function makeShare(context: Context, form: Form): Promise<PageOrRoute> {
  const t = translatorOf(context);
  const [target, ids, back] = [folderTargetIn(form), form.ids('ids'), form.back(LIST)];
  return attempt(
    context,
    async () => {
      const link = await createShareLink.perform(context, { [`${target}s`]: ids, ...shareLinkIn(form) });
      const about = t('A share link opens some albums for whoever has it, with no account.');
      return (
        <NewLinkPage title={t('Your share link')} about={about} section="shares" link={link} back={back} />
      );
    },
    (error) => <ShareEditor target={target} ids={ids} back={back} typed={form} error={error} />,
  );
}

export const shareRoutes = [
  screen('/shares/', showShares),
  action('/shares/new', async (context, form) => (
    <ShareEditor
      target={folderTargetIn(form)}
      ids={await selectedIds(context, form, folderTargetIn(form))}
      back={form.back(LIST)}
    />
  )),
  action('/shares/', makeShare),
  action('/shares/:id/revoke', async (context, form) => {
    const t = translatorOf(context);
    const back = form.back(LIST);
    if (!form.has('confirmed')) {
      return (
        <Confirm question={t('Revoke this share link?')} yes={t('Revoke')} form={form} back={back}>
          <p>{t('It stops working at once, also for those who have already opened it.')}</p>
        </Confirm>
      );
    }
    await revokeShareLink.perform(context, context.request.params);
    return after('revoked', back);
  }),
];
