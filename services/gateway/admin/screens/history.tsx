import type { VNode } from 'preact';
import { type Context, found } from '../../api/context.js';
import { type HistoryAnswer, listHistory, undo } from '../../api/operations/history.js';
import { parseId } from '../../http/urls.js';
import type { Translator } from '../../i18n/translator.js';
import { usePage } from '../../pages/render.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { line, Link, PostButton, useRoute } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { Row, Rows, ROWS_A_PAGE } from '../parts/lists.js';
import { Thumbnail } from '../parts/pictures.js';
import { howMany, permissionWords, policyWords, someNames, when } from '../parts/wording.js';
import { action, type PageOrRoute, screen } from '../route.js';

const LIST = '/admin/history/';

function idsOf(entry: HistoryAnswer): number[] {
  return [...new Set([...entry.after.flatMap(({ ids }) => ids), ...entry.reviewedPhotos])];
}

function headline(t: Translator, entry: HistoryAnswer): string {
  const values = { name: entry.name, what: howMany(t, entry.target ?? 'album', idsOf(entry).length) };
  return {
    setPolicy: t('Changed access to {what}', values),
    copyPolicies: t('Gave {what} the access of their originals', values),
    undo: t('Undid a change to {what}', values),
    forget:
      entry.actor === 'scan'
        ? t('Merged copies with their renamed originals')
        : t('Forgot missing albums and photos'),
    putUser: t('Saved the user {name}', values),
    deleteUser: t('Deleted the user {name}', values),
    signOutEverywhere: t('Signed {name} out everywhere', values),
    putGroup: t('Saved the group {name}', values),
    deleteGroup: t('Deleted the group {name}', values),
    createSignInLink: t('Made a sign-in link for {name}', values),
    revokeSignInLink: t('Revoked a sign-in link of {name}', values),
    createShareLink: line(t('Made a share link'), entry.name),
    restore: t('Restored a backup'),
    revokeShareLink: line(t('Revoked a share link'), entry.name),
    import: t('Imported users and access'),
    holdForReview: t('Held {what} for review', values),
    acceptReview: t('Showed {what} after review', values),
    dismissReview: t('Hid {what} after review', values),
    eraseUser: t('Erased the name of a deleted user, who is now called {name}', values),
    other: t('Made a change'),
  }[entry.action];
}

function policiesWords(t: Translator, { target }: HistoryAnswer, uses: HistoryAnswer['before']): string {
  const kinds = [...new Set(uses.map(({ policy }) => policyWords(t, target ?? 'album', policy)))];
  return kinds.slice(0, 3).join(' / ') + (kinds.length > 3 ? ' / …' : '');
}

function Particulars({ entry }: { entry: HistoryAnswer }): VNode {
  const { t, view } = usePage();
  const { user, group, target, before } = entry;
  const albums = target === 'album' ? idsOf(entry) : entry.sharedAlbums;
  const names = albums.slice(0, 10).map((id) => view?.album(id)?.name ?? t('a missing album'));
  const text = line(
    someNames(t, names, albums.length),
    before.length > 0 && `${policiesWords(t, entry, before)} → ${policiesWords(t, entry, entry.after)}`,
    someNames(t, user?.groups ?? group?.members ?? []),
    ...((user ?? group)?.permissions ?? []).map((permission) => permissionWords(t)[permission][0]),
    user?.disabled && t('Disabled'),
  );
  return <>{text && <div class="change">{text}</div>}</>;
}

function Entry({ entry }: { entry: HistoryAnswer }): VNode {
  const { t } = usePage();
  const back = useRoute();
  const { target } = entry;
  const ids = idsOf(entry);
  const [only] = ids.length === 1 ? ids : [];
  const title = headline(t, entry);
  return (
    <Row
      name={target && only ? <Link to={at[target](only)}>{title}</Link> : title}
      about={
        <>
          <Particulars entry={entry} />
          {line(entry.actor, when(t, entry.madeAt))}
        </>
      }
    >
      {target === 'photo' && ids.slice(0, 3).map((id) => <Thumbnail id={id} />)}
      {entry.undoable && (
        <PostButton to={`${LIST}${entry.id}/undo`} fields={{ back }} class="small" about={title}>
          {t('Undo')}
        </PostButton>
      )}
    </Row>
  );
}

async function showHistory(context: Context, form: Form): Promise<VNode> {
  const t = translatorOf(context);
  const { entries, next } = await listHistory.perform(context, {
    ...form.pick(['before']),
    pageSize: ROWS_A_PAGE,
  });
  return (
    <Frame
      title={t('History')}
      section="history"
      about={t('Who changed what, and when. A change of access can be undone until it is changed again.')}
    >
      <div class="card list">
        <Rows empty={t('There are none yet.')}>
          {entries.map((entry) => (
            <Entry entry={entry} />
          ))}
        </Rows>
      </div>
      <div class="pager">
        {form.has('before') && (
          <Link to={LIST} class="button">
            {t('Newest')}
          </Link>
        )}
        {next && (
          <Link to={`${LIST}?before=${next}`} class="button">
            {t('Older')}
          </Link>
        )}
      </div>
    </Frame>
  );
}

async function undoEntry(context: Context, form: Form): Promise<PageOrRoute> {
  const t = translatorOf(context);
  const [id, back] = [parseId(context.request.params.id), form.back(LIST)];
  if (!form.has('confirmed')) {
    const { entries } = await listHistory.perform(context, { before: id + 1, pageSize: 1 });
    const entry = found(entries.find((each) => each.id === id));
    return (
      <Confirm question={t('Undo this change?')} yes={t('Undo')} form={form} back={back}>
        <p class="lead">{headline(t, entry)}</p>
        <Particulars entry={entry} />
        {entry.before.length > 0 && (
          <p class="warning">
            {t('Access goes back to: {access}', { access: policiesWords(t, entry, entry.before) })}
          </p>
        )}
        {entry.reviewedPhotos.length > 0 && (
          <p class="warning">
            {entry.action === 'undo'
              ? t('This also undoes its change to the photos that wait for review.')
              : t('What waited for review will wait again.')}
          </p>
        )}
      </Confirm>
    );
  }
  await undo.perform(context, { id });
  return after('undone', back);
}

export const historyRoutes = [screen('/history/', showHistory), action('/history/:id/undo', undoEntry)];
