import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { MAX_TEXT_LENGTH } from '../../api/limits.js';
import { createShareLink, listShareLinks, revokeShareLink } from '../../api/operations/links.js';
import { usePage } from '../../pages/render.js';
import { after } from '../addresses.js';
import type { Form } from '../form.js';
import { Choice, Field, Link, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { ExpiryField, expiryIn, NewLinkPage, ShareRow } from '../parts/links.js';
import { Pager, pagingOf, Rows } from '../parts/lists.js';
import { Search } from '../parts/search.js';
import { someNames } from '../parts/wording.js';
import { action, attempt, type PageOrRoute, screen } from '../route.js';
import { selectedIds } from '../selection.js';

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

function ShareEditor(props: { ids: number[]; back: string; typed?: Form; error?: string }): VNode {
  const { t, view } = usePage();
  const { ids, back, typed, error } = props;
  const names = someNames(
    t,
    ids.map((id) => view?.album(id)?.name ?? t('a missing album')),
  );
  return (
    <Frame title={t('Make a share link')} section="shares" about={names} error={error} narrow>
      <PostForm to={LIST} fields={{ ids: ids.join(','), back }} class="card">
        <Field label={t('Who is it for?')} hint={t('A note that only admins see.')}>
          <input name="label" value={typed?.text('label')} maxLength={MAX_TEXT_LENGTH} autoComplete="off" />
        </Field>
        <ExpiryField chosen={typed?.text('days') ?? '30'} />
        <Field label={t('Password (optional)')} hint={t('Send it by another way than the link.')}>
          <input
            name="password"
            value={typed?.text('password')}
            maxLength={MAX_TEXT_LENGTH}
            autoComplete="off"
            autoCapitalize="off"
            spellcheck={false}
          />
        </Field>
        <Choice name="download" checked={typed?.has('download') ?? true} label={t('Allow downloads')} />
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
  const [ids, back] = [form.ids('ids'), form.back(LIST)];
  return attempt(
    context,
    async () => {
      const link = await createShareLink.perform(context, {
        albums: ids,
        label: form.text('label').trim(),
        expiresAt: expiryIn(form),
        password: form.text('password'),
        download: form.has('download'),
      });
      const about = t('A share link opens some albums for whoever has it, with no account.');
      return (
        <NewLinkPage title={t('Your share link')} about={about} section="shares" link={link} back={back} />
      );
    },
    (error) => <ShareEditor ids={ids} back={back} typed={form} error={error} />,
  );
}

export const shareRoutes = [
  screen('/shares/', showShares),
  action('/shares/new', async (context, form) => (
    <ShareEditor ids={await selectedIds(context, form, 'album')} back={form.back(LIST)} />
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
