import type { VNode } from 'preact';
import { albumOf, type Context, photoOf } from '../../api/context.js';
import { editAlbum } from '../../api/operations/albums.js';
import { explainPhoto } from '../../api/operations/audiences.js';
import { hidePhoto, unhidePhoto } from '../../api/operations/hiding.js';
import { getPhoto } from '../../api/operations/photos.js';
import { loadPolicies } from '../../api/reach.js';
import { after, at, withQuery } from '../addresses.js';
import type { Form } from '../form.js';
import { Audiences } from '../parts/audiences.js';
import { Badge, line, Link, PostButton } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { loadPeople } from '../parts/people.js';
import { HideButton, PhotoReach, PhotoTiles } from '../parts/pictures.js';
import { PolicyEditor } from '../parts/policy-editor.js';
import { action, attempt, type Outcome, screen } from '../route.js';

async function showPhoto(context: Context, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const photo = await getPhoto.perform(context, context.request.params);
  const { id } = photo;
  const album = albumOf(context, photo.albumId ?? 0);
  const [{ byId, revision }, people, { audiences }] = await Promise.all([
    loadPolicies(context, 'photo', [id]),
    loadPeople(context),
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
          <PhotoReach photo={photo} />{' '}
          <Link to={at.album(album.id)}>{album.name || t('Untitled album')}</Link>
        </>
      }
      actions={
        <>
          <HideButton photo={photo} />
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
            {line(photo.caption, photo.takenAt && t.date(photo.takenAt), photo.camera)}{' '}
            <code>{photo.path}</code>
          </figcaption>
        </figure>
        <div>
          <Card title={t('Access')}>
            <PolicyEditor
              people={people}
              draft={{ target: 'photo', ids: [id], policy: byId.get(id) ?? null, revision, back }}
            >
              <button class="button primary" name="step" value="save">
                {t('Save access')}
              </button>
            </PolicyEditor>
          </Card>
          <Audiences audiences={audiences} start={{ photo: id }} />
        </div>
      </div>
    </Frame>
  );
}

function toggle(change: typeof hidePhoto): (context: Context, form: Form) => Promise<Outcome> {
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

export const photoRoutes = [
  screen('/photos/:id/', (context) => showPhoto(context)),
  action('/photos/:id/hide', toggle(hidePhoto)),
  action('/photos/:id/unhide', toggle(unhidePhoto)),
  action('/photos/:id/cover', async (context) => {
    const { id, albumId } = await getPhoto.perform(context, context.request.params);
    await editAlbum.perform(context, { id: albumId, coverPhotoId: id });
    return after('saved', at.photo(id));
  }),
];
