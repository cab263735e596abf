import type { VNode } from 'preact';
import { type Context, found } from '../../api/context.js';
import { type HistoryAnswer, listHistory, undo } from '../../api/operations/history.js';
import { type TargetName, targetName } from '../../api/sharing.js';
import { parseId } from '../../http/urls.js';
import type { Translator } from '../../../i18n/translator.js';
import { type Page, usePage } from '../../pages/render.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { line, Link, PostButton, useRoute } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { Row, Rows, ROWS_A_PAGE } from '../parts/lists.js';
import { Thumbnail } from '../parts/pictures.js';
import { howMany, permissionWords, policyWords, someNames, when } from '../parts/wording.js';
import { fullName, parentOf } from '../places.js';
import { action, type PageOrRoute, screen } from '../route.js';

const LIST = '/admin/history/';

/** What an entry changed, or put on the review list or took off it. */
function idsOf(entry: HistoryAnswer, target: TargetName): number[] {
  const reviewed = {
    collection: entry.reviewedCollections,
    album: entry.reviewedAlbums,
    photo: entry.reviewedPhotos,
  };
  const changed = entry.after.flatMap((use) => (use.target === target ? use.ids : []));
  return [...new Set([...changed, ...reviewed[target]])];
}

function headline(t: Translator, entry: HistoryAnswer): string {
  const counts = targetName.options.flatMap((target) => {
    const { length } = idsOf(entry, target);
    return length > 0 ? howMany(t, target, length) : [];
  });
  const values = { name: entry.name, what: counts.join(', ') };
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

function policiesWords({ t, view }: Pick<Page, 't' | 'view'>, uses: HistoryAnswer['before']): string {
  const words = uses.map(({ target, policy, ids }) =>
    policyWords(
      t,
      target,
      policy,
      ids.some((id) => parentOf(view, target, id)),
    ),
  );
  const kinds = [...new Set(words)];
  return kinds.slice(0, 3).join(' / ') + (kinds.length > 3 ? ' / …' : '');
}

function Particulars({ entry }: { entry: HistoryAnswer }): VNode {
  const page = usePage();
  const { t, view } = page;
  const { user, group, before } = entry;
  const collections = [...idsOf(entry, 'collection'), ...entry.sharedCollections];
  const albums = [...idsOf(entry, 'album'), ...entry.sharedAlbums];
  const names = [
    ...collections.slice(0, 10).map((id) => fullName(t, view, 'collection', id)),
    ...albums.slice(0, 10).map((id) => fullName(t, view, 'album', id)),
  ];
  const text = line(
    someNames(t, names, collections.length + albums.length),
    before.length > 0 && `${policiesWords(page, before)} → ${policiesWords(page, entry.after)}`,
    someNames(t, user?.groups ?? group?.members ?? []),
    ...((user ?? group)?.permissions ?? []).map((permission) => permissionWords(t)[permission][0]),
    user?.disabled && t('Disabled'),
    user?.notices && t('Gets notices'),
  );
  return <>{text && <div class="change">{text}</div>}</>;
}

function Entry({ entry }: { entry: HistoryAnswer }): VNode {
  const { t } = usePage();
  const back = useRoute();
  const { target } = entry;
  const ids = target ? idsOf(entry, target) : [];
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
            {t('Access goes back to: {access}', {
              access: policiesWords({ t, view: context.view }, entry.before),
            })}
          </p>
        )}
        {entry.reviewedPhotos.length + entry.reviewedAlbums.length + entry.reviewedCollections.length > 0 && (
          <p class="warning">
            {entry.action === 'undo'
              ? t('This also undoes its change to what waits for review.')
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
