import type { VNode } from 'preact';
import { type Context, found } from '../../api/context.js';
import { MAX_IDS, MAX_PAGE_SIZE } from '../../api/limits.js';
import { missingAlbums, missingCollections, photoRecords } from '../../api/missing.js';
import { describeAlbums } from '../../api/operations/albums.js';
import { listMissing, purgeMissing } from '../../api/operations/missing.js';
import {
  describeFolderSharing,
  describeSharing,
  summariseFolders,
  summarisePhotos,
  type TargetName,
} from '../../api/sharing.js';
import { nothingChosen } from '../../api/validate.js';
import { parseId } from '../../http/urls.js';
import { after, at } from '../addresses.js';
import { Form } from '../form.js';
import { line, Link, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Pager, pagingOf, Row, Rows } from '../parts/lists.js';
import { FolderBadges, PhotoBadges } from '../parts/pictures.js';
import { loadAccessCard } from '../parts/policy-editor.js';
import { SelectAll, SelectBox } from '../parts/selection.js';
import { howMany } from '../parts/wording.js';
import { action, type PageOrRoute, screen } from '../route.js';
import { targetIn } from '../selection.js';
import { changeAccess } from './access.js';

const LIST = '/admin/missing/';

interface MissingFile {
  id: number;
  path?: string;
}

async function showMissing(context: Context, form: Form): Promise<VNode> {
  const t = translatorOf(context);
  const paging = pagingOf(form);
  const { collections, collectionTotal, albums, albumTotal, photos, photoTotal } = await listMissing.perform(
    context,
    paging,
  );
  const total = collectionTotal + albumTotal + photoTotal;
  const row = (target: TargetName, { id, path }: MissingFile, name: string, badges: VNode): VNode => (
    <Row
      lead={<SelectBox field={`${target}s`} id={id} name={name} />}
      name={<Link to={at[target](id)}>{name}</Link>}
      about={<code>{path || '/'}</code>}
    >
      {badges}
    </Row>
  );
  const changeButton = (target: TargetName, label: string): VNode => (
    <button class="button small" name="target" value={target} formAction={context.urls.to(`${LIST}access`)}>
      {label}
    </button>
  );
  return (
    <Frame
      title={t('Missing albums and photos')}
      section="scans"
      about={t('Their files are gone. They keep their access and come back whole if the files return.')}
      narrow
    >
      {total === 0 ? (
        <p class="card empty">{t('Nothing is missing.')}</p>
      ) : (
        <PostForm id="selection" class="selection" to={`${LIST}purge`} fields={{ back: LIST }}>
          <SelectAll total={total} />
          <div class="actions">
            {collectionTotal > 0 && changeButton('collection', t('Change access to collections'))}
            {albumTotal > 0 && changeButton('album', t('Change access to albums'))}
            {photoTotal > 0 && changeButton('photo', t('Change access to photos'))}
            <button class="button small danger">{t('Forget them')}</button>
          </div>
        </PostForm>
      )}
      {collections.length > 0 && (
        <Card title={howMany(t, 'collection', collectionTotal)}>
          <Rows>
            {collections.map((each) =>
              row('collection', each, each.name, <FolderBadges target="collection" folder={each} />),
            )}
          </Rows>
        </Card>
      )}
      {albums.length > 0 && (
        <Card title={howMany(t, 'album', albumTotal)}>
          <Rows>
            {albums.map((album) =>
              row(
                'album',
                album,
                album.name || t('Untitled album'),
                <FolderBadges target="album" folder={album} />,
              ),
            )}
          </Rows>
        </Card>
      )}
      {photos.length > 0 && (
        <Card title={howMany(t, 'photo', photoTotal)}>
          <Rows>
            {photos.map((photo) => row('photo', photo, photo.filename, <PhotoBadges photo={photo} />))}
          </Rows>
        </Card>
      )}
      <Pager {...paging} total={Math.max(collectionTotal, albumTotal, photoTotal)} />
    </Frame>
  );
}

/** The page of one missing collection, album or photo. Only its access can be changed. */
async function showOne(
  context: Context,
  target: TargetName,
  { id, path }: MissingFile,
  name: string,
  badges: VNode,
): Promise<VNode> {
  const t = translatorOf(context);
  return (
    <Frame
      title={name}
      section={`${target}s`}
      about={
        <>
          {badges} <code>{path || '/'}</code>
        </>
      }
      narrow
    >
      <p class="warning">
        {t('This is missing, so nobody sees it now. If it returns, it has the access that you choose here.')}{' '}
        <Link to={LIST}>{t('Missing albums and photos')}</Link>
      </p>
      {await loadAccessCard(context, target, id)}
    </Frame>
  );
}

export async function showMissingCollection(context: Context): Promise<VNode> {
  const id = parseId(context.request.params.id);
  const collection = found((await missingCollections(context)).find((each) => each.id === id));
  const sharing = describeFolderSharing((await summariseFolders(context, 'collection', [collection]))(id));
  const badges = <FolderBadges target="collection" folder={{ ...sharing, id, missing: true }} />;
  return showOne(context, 'collection', collection, collection.name, badges);
}

export async function showMissingAlbum(context: Context): Promise<VNode> {
  const id = parseId(context.request.params.id);
  const stored = (await missingAlbums(context)).filter((each) => each.id === id);
  const album = found((await describeAlbums(context, stored))[0]);
  const t = translatorOf(context);
  return showOne(
    context,
    'album',
    album,
    album.name || t('Untitled album'),
    <FolderBadges target="album" folder={album} />,
  );
}

export async function showMissingPhoto(context: Context): Promise<VNode> {
  const photo = found((await photoRecords(context, [parseId(context.request.params.id)]))[0]);
  const summary = (await summarisePhotos(context, [photo]))(photo.id);
  const badges = <PhotoBadges photo={{ ...summary, ...describeSharing('photo', summary) }} />;
  return showOne(context, 'photo', { id: photo.id, path: photo.original?.key }, photo.filename, badges);
}

/** Stops once there are more than one change takes. */
async function allMissingIds(context: Context, target: TargetName): Promise<number[]> {
  if (target === 'collection') return (await missingCollections(context)).map(({ id }) => id);
  if (target === 'album') return (await missingAlbums(context)).map(({ id }) => id);
  const ids: number[] = [];
  while (ids.length <= MAX_IDS) {
    const { photos } = await context.catalog.ListMissing({ offset: ids.length, limit: MAX_PAGE_SIZE });
    ids.push(...photos.map(({ id }) => id));
    if (photos.length < MAX_PAGE_SIZE) break;
  }
  return ids;
}

async function editAccess(context: Context, form: Form): Promise<PageOrRoute> {
  const target = targetIn(form);
  const ids = form.has('all') ? await allMissingIds(context, target) : form.ids(`${target}s`);
  return changeAccess(
    context,
    new Form(new URLSearchParams({ target, ids: ids.join(), back: LIST }).toString()),
  );
}

async function purge(context: Context, form: Form): Promise<PageOrRoute> {
  const t = translatorOf(context);
  const [all, albums, photos] = [form.has('all'), form.ids('albums'), form.ids('photos')];
  const collections = form.ids('collections');
  if (!all && collections.length + albums.length + photos.length === 0) {
    throw nothingChosen();
  }
  const { collectionTotal, albumTotal, photoTotal } = all
    ? await listMissing.perform(context, { pageSize: 1 })
    : { collectionTotal: collections.length, albumTotal: albums.length, photoTotal: photos.length };
  // If a scan has found more missing since the owner was asked, they are asked again.
  const counted = `${collectionTotal},${albumTotal},${photoTotal}`;
  if (!form.has('confirmed') || form.text('counted') !== counted) {
    form.fields.set('counted', counted);
    return (
      <Confirm question={t('Forget them for good?')} yes={t('Forget them')} form={form} back={LIST}>
        <p class="lead">
          {line(
            collectionTotal > 0 && howMany(t, 'collection', collectionTotal),
            howMany(t, 'album', albumTotal),
            howMany(t, 'photo', photoTotal),
          )}
        </p>
        <p>
          {t(
            'Their access and your edits are lost. If a hidden photo returns, it is a new photo, and no longer hidden.',
          )}
        </p>
        {collectionTotal + albumTotal > 0 && context.view.collections().length > 0 && (
          <p>{t('If a closed folder returns, it follows the collection that it is in.')}</p>
        )}
      </Confirm>
    );
  }
  await purgeMissing.perform(context, { all, collections, albums, photos });
  return after('purged', LIST);
}

export const missingRoutes = [
  screen('/missing/', showMissing),
  action('/missing/access', editAccess),
  action('/missing/purge', purge),
];
