import type { VNode } from 'preact';
import { albumOf, type Context, photoOf } from '../../api/context.js';
import { editAlbum } from '../../api/operations/albums.js';
import { explainPhoto } from '../../api/operations/audiences.js';
import { editCollection } from '../../api/operations/collections.js';
import { getPhoto } from '../../api/operations/photos.js';
import { hidePhoto, unhidePhoto } from '../../api/operations/policies.js';
import { chooseVersion, setClipSharing, showOlderClips } from '../../api/operations/versions.js';
import { parseId } from '../../http/urls.js';
import { usePage } from '../../pages/render.js';
import { after, at, withQuery } from '../addresses.js';
import type { Form } from '../form.js';
import { Audiences } from '../parts/audiences.js';
import { Badge, Field, line, Link, Options, PostButton, PostForm } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { HideButtons, PhotoBadges, PhotoTiles } from '../parts/pictures.js';
import { Breadcrumbs } from '../parts/places.js';
import { loadAccessCard } from '../parts/policy-editor.js';
import { ClipCard, VersionsCard } from '../parts/versions.js';
import { photoDate } from '../parts/wording.js';
import { collectionOfSameFolder, collectionsAbove, fullName } from '../places.js';
import { action, attempt, type PageOrRoute, screen } from '../route.js';
import { showMissingPhoto } from './missing.js';

function CollectionCoverCard({ photoId, albumId }: { photoId: number; albumId: number }): VNode | null {
  const { t, view } = usePage();
  const above = collectionsAbove(view, 'album', albumId).reverse();
  if (above.length === 0) return null;
  const options = above.map(({ id }): [string, string] => [String(id), fullName(t, view, 'collection', id)]);
  return (
    <Card title={t('Cover of a collection')}>
      <PostForm to={`${at.photo(photoId)}cover`} class="one-line">
        <Field label={t('Collection')}>
          <select name="collection">
            <Options options={options} chosen={undefined} />
          </select>
        </Field>
        <button class="button">{t('Use this photo')}</button>
      </PostForm>
    </Card>
  );
}

async function showPhoto(context: Context, error?: string): Promise<VNode> {
  const { view, request } = context;
  if (!view.photo(await view.currentId(parseId(request.params.id)))) return showMissingPhoto(context);
  const t = translatorOf(context);
  const photo = await getPhoto.perform(context, request.params);
  const { id, withheldText = [] } = photo;
  const album = albumOf(context, photo.albumId ?? 0);
  const [accessCard, { audiences }] = await Promise.all([
    loadAccessCard(context, 'photo', id),
    explainPhoto.perform(context, { id }),
  ]);
  const back = at.photo(id);
  return (
    <Frame
      title={photo.filename}
      section="photos"
      error={error}
      about={
        <>
          <PhotoBadges photo={photo} /> <Breadcrumbs target="album" id={album.id} />
          <Link to={at.album(album.id)}>{album.name || t('Untitled album')}</Link>
        </>
      }
      actions={
        <>
          <Link to={`${back}share`} class="button">
            {t('Share')}
          </Link>
          <HideButtons photo={photo} />
          {album.coverPhotoId === id ? (
            <Badge>{t('Cover')}</Badge>
          ) : (
            <PostButton to={`${back}cover`}>{t('Make it the cover')}</PostButton>
          )}
          <Link to={`/photo/${id}/`} class="button">
            {t('Open in the gallery')}
          </Link>
        </>
      }
    >
      {photo.waiting && (
        <p class="warning">
          {t('Only admins see this photo until you show it, hide it or save its access.')}{' '}
          <Link to={`/admin/review/?album=${album.id}`}>{t('See why it waits')}</Link>
        </p>
      )}
      {photo.exposed && (
        <p class="warning">{t('Some people can see this photo although they cannot open its album.')}</p>
      )}
      <div class="columns">
        <figure class="card large">
          <img
            src={context.urls.rendition('standard', id, photoOf(context, id).contentVersion)}
            width={photo.width ?? undefined}
            height={photo.height ?? undefined}
            alt={photo.caption || photo.filename}
          />
          <figcaption class="muted">
            {line(photo.title, photo.caption, photo.people.join(', '), photoDate(t, photo), photo.camera)}{' '}
            <code>{photo.path}</code>
            {withheldText.length > 0 &&
              t('Read since the upgrade, and not shown to visitors: {text}', {
                text: withheldText.join(', '),
              })}
          </figcaption>
        </figure>
        <div>
          {accessCard}
          <VersionsCard photo={photo} />
          <ClipCard photo={photo} />
          <Audiences audiences={audiences} start={{ photo: id }} />
          <CollectionCoverCard photoId={id} albumId={album.id} />
        </div>
      </div>
    </Frame>
  );
}

function toggle(change: typeof hidePhoto): (context: Context, form: Form) => Promise<PageOrRoute> {
  return async (context, form) => {
    const { id } = await getPhoto.perform(context, context.request.params);
    return attempt(
      context,
      async () => {
        await change.perform(context, { id });
        // A script asks for the tile alone, and puts it in place of the old one.
        if (form.has('tile')) return <PhotoTiles photos={[await getPhoto.perform(context, { id })]} />;
        return `${withQuery(form.back(at.photo(id)))}#photo-${id}`;
      },
      (error) => showPhoto(context, error),
    );
  };
}

/** The catalog refuses these changes while a scan runs, and the page then says so. */
function changeShot(
  change: (context: Context, id: number, form: Form) => Promise<unknown>,
): (context: Context, form: Form) => Promise<PageOrRoute> {
  return async (context, form) => {
    const { id } = await getPhoto.perform(context, context.request.params);
    return attempt(
      context,
      () => change(context, id, form).then(() => after('saved', at.photo(id))),
      (error) => showPhoto(context, error),
    );
  };
}

export const photoRoutes = [
  screen('/photos/:id/', (context) => showPhoto(context)),
  action('/photos/:id/hide', toggle(hidePhoto)),
  action('/photos/:id/unhide', toggle(unhidePhoto)),
  action(
    '/photos/:id/version',
    changeShot((context, id, form) => chooseVersion.perform(context, { id, version: form.text('version') })),
  ),
  action(
    '/photos/:id/clip',
    changeShot((context, id, form) => setClipSharing.perform(context, { id, shown: form.has('shown') })),
  ),
  action(
    '/photos/:id/older-clips',
    changeShot((context) => showOlderClips.perform(context, {})),
  ),
  action('/photos/:id/cover', async (context, form) => {
    const { id, albumId } = await getPhoto.perform(context, context.request.params);
    const [chosenId] = form.ids('collection');
    const collectionId = chosenId ?? collectionOfSameFolder(context.view, albumId ?? 0)?.id;
    if (chosenId === undefined) await editAlbum.perform(context, { id: albumId, coverPhotoId: id });
    if (collectionId !== undefined)
      await editCollection.perform(context, { id: collectionId, coverPhotoId: id });
    return after('saved', at.photo(id));
  }),
];
