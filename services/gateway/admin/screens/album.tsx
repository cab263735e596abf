import type { VNode } from 'preact';
import { albumOf, type Context } from '../../api/context.js';
import { MAX_DESCRIPTION_LENGTH, MAX_PAGE_SIZE, MAX_TEXT_LENGTH } from '../../api/limits.js';
import { type AlbumAnswer, editAlbum, getAlbum } from '../../api/operations/albums.js';
import { explainAlbum } from '../../api/operations/audiences.js';
import { listShareLinks } from '../../api/operations/links.js';
import { listPhotos } from '../../api/operations/photos.js';
import { parseId } from '../../http/urls.js';
import { usePage } from '../../pages/render.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Audiences } from '../parts/audiences.js';
import { Choice, Field, Hidden, line, Link, PostButton, PostForm } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { ShareRow } from '../parts/links.js';
import { pagingOf, Rows, TILES_A_PAGE } from '../parts/lists.js';
import { AlbumBadges, Thumbnail } from '../parts/pictures.js';
import { loadAccessCard } from '../parts/policy-editor.js';
import { albumDate, howMany } from '../parts/wording.js';
import { action, attempt, screen } from '../route.js';
import { showMissingAlbum } from './missing.js';
import { PhotoBrowser } from './photos.js';

const STRIP_LENGTH = 16;
const EDITABLE = ['name', 'date', 'category', 'description'] as const;

async function showAlbum(context: Context, form: Form): Promise<VNode> {
  if (!context.view.album(parseId(context.request.params.id))) return showMissingAlbum(context);
  const t = translatorOf(context);
  const album = await getAlbum.perform(context, context.request.params);
  const { id } = album;
  const [filter, paging] = [
    { ...form.pick(['q', 'access']), album: String(id) },
    pagingOf(form, TILES_A_PAGE),
  ];
  const [accessCard, { audiences }, { shares }, photos] = await Promise.all([
    loadAccessCard(context, 'album', id),
    explainAlbum.perform(context, { id }),
    listShareLinks.perform(context, { album: id, pageSize: MAX_PAGE_SIZE }),
    listPhotos.perform(context, { ...filter, ...paging }),
  ]);
  const back = at.album(id);
  return (
    <Frame
      title={album.name || t('Untitled album')}
      section="albums"
      about={
        <>
          <AlbumBadges album={album} />{' '}
          {line(albumDate(t, album), album.category, howMany(t, 'photo', album.photoCount), album.path)}
        </>
      }
      actions={
        <>
          <Link to={`${back}edit`} class="button">
            {t('Edit details')}
          </Link>
          <Link to={`/album/${id}/`} class="button">
            {t('Open in the gallery')}
          </Link>
        </>
      }
    >
      <a class="strip" href="#photos" aria-label={t('Photos')}>
        {context.view
          .photoIds(albumOf(context, id))
          .slice(0, STRIP_LENGTH)
          .map((photoId) => (
            <Thumbnail id={photoId} />
          ))}
      </a>
      <div class="columns">
        {accessCard}
        <div>
          <Audiences audiences={audiences} start={{ album: id }} />
          <Card title={t('Share links')}>
            <Rows empty={t('A share link opens this album for whoever has it, with no account.')}>
              {shares.map((share) => (
                <ShareRow share={share} />
              ))}
            </Rows>
            <PostButton to="/admin/shares/new" fields={{ ids: id, back }}>
              {t('Make a share link')}
            </PostButton>
          </Card>
        </div>
      </div>
      <h2 id="photos">{t('Photos')}</h2>
      <PhotoBrowser {...photos} filter={filter} paging={paging} />
    </Frame>
  );
}

function AlbumEditor({ album, typed, error }: { album: AlbumAnswer; typed?: Form; error?: string }): VNode {
  const { t } = usePage();
  const value = (name: (typeof EDITABLE)[number], prefix = ''): string =>
    typed?.text(prefix + name) ?? album[name] ?? '';
  return (
    <Frame
      title={t('Edit details')}
      section="albums"
      about={t('Your edits outlast every scan. Empty a field to go back to what the scan found.')}
      error={error}
      narrow
    >
      <PostForm to={`${at.album(album.id)}edit`} class="card">
        <Hidden fields={Object.fromEntries(EDITABLE.map((name) => [`was.${name}`, value(name, 'was.')]))} />
        <Field label={t('Name')}>
          <input name="name" value={value('name')} maxLength={MAX_TEXT_LENGTH} />
        </Field>
        <Field label={t('Date')}>
          <input name="date" type="date" value={value('date')} />
        </Field>
        <Field label={t('Category')}>
          <input name="category" value={value('category')} maxLength={MAX_TEXT_LENGTH} />
        </Field>
        <Field label={t('Description')}>
          <textarea
            name="description"
            rows={4}
            value={value('description')}
            maxLength={MAX_DESCRIPTION_LENGTH}
          />
        </Field>
        <fieldset>
          <legend>{t('Cover')}</legend>
          {album.coverPhotoId && (
            <div class="actions">
              <Thumbnail id={album.coverPhotoId} />
              <Choice
                name="dropCover"
                checked={typed?.has('dropCover') ?? false}
                label={t('Let the gallery choose')}
              />
            </div>
          )}
          <p class="muted">{t('To choose a cover, open one of the photos and press “Make it the cover”.')}</p>
        </fieldset>
        <div class="actions">
          <button class="button primary">{t('Save')}</button>
          <Link to={at.album(album.id)} class="button quiet">
            {t('Cancel')}
          </Link>
        </div>
      </PostForm>
    </Frame>
  );
}

export const albumRoutes = [
  screen('/albums/:id/', showAlbum),
  screen('/albums/:id/edit', async (context) => (
    <AlbumEditor album={await getAlbum.perform(context, context.request.params)} />
  )),
  action('/albums/:id/edit', async (context, form) => {
    const album = await getAlbum.perform(context, context.request.params);
    // An untouched field must not become an edit, or it would stop following the folder.
    const edits = EDITABLE.map(
      (name) => [name, form.changed(name) === '' ? null : form.changed(name)] as const,
    );
    const coverPhotoId = form.has('dropCover') ? null : undefined;
    return attempt(
      context,
      async () => {
        await editAlbum.perform(context, { id: album.id, coverPhotoId, ...Object.fromEntries(edits) });
        return after('saved', at.album(album.id));
      },
      (error) => <AlbumEditor album={album} typed={form} error={error} />,
    );
  }),
];
