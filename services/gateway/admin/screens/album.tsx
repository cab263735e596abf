import { albumOf, type Context } from '../../api/context.js';
import { editAlbum, getAlbum } from '../../api/operations/albums.js';
import { explainAlbum } from '../../api/operations/audiences.js';
import { parseId, queryOf } from '../../http/urls.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Audiences } from '../parts/audiences.js';
import { line } from '../parts/controls.js';
import { DetailsEditor, editsIn } from '../parts/details.js';
import { translatorOf } from '../parts/dialogue.js';
import { FolderActions, NameOfferCard, WaitingNote } from '../parts/folder.js';
import { Frame } from '../parts/frame.js';
import { loadShareLinksCard } from '../parts/links.js';
import { FolderBadges, Thumbnail } from '../parts/pictures.js';
import { Breadcrumbs } from '../parts/places.js';
import { loadAccessCard } from '../parts/policy-editor.js';
import { albumDate, howMany } from '../parts/wording.js';
import { collectionOfSameFolder } from '../places.js';
import { action, attempt, type PageOrRoute, screen } from '../route.js';
import { showMissingAlbum } from './missing.js';
import { loadAlbumPhotos } from './photos.js';

const STRIP_LENGTH = 16;

async function showAlbum(context: Context, form: Form): Promise<PageOrRoute> {
  const { view, request } = context;
  const id = parseId(request.params.id);
  if (!view.album(id)) return showMissingAlbum(context);
  const collection = collectionOfSameFolder(view, id);
  if (collection) return [at.collection(collection.id), queryOf(request)].filter(Boolean).join('?');
  const t = translatorOf(context);
  const [album, accessCard, { audiences }, linksCard, photos] = await Promise.all([
    getAlbum.perform(context, { id }),
    loadAccessCard(context, 'album', id),
    explainAlbum.perform(context, { id }),
    loadShareLinksCard(context, 'album', id),
    loadAlbumPhotos(context, form, id),
  ]);
  return (
    <Frame
      title={album.name || t('Untitled album')}
      section="albums"
      above={<Breadcrumbs target="album" id={id} />}
      about={
        <>
          <FolderBadges target="album" folder={album} />{' '}
          {line(albumDate(t, album), album.category, howMany(t, 'photo', album.photoCount), album.path)}
        </>
      }
      actions={<FolderActions target="album" id={id} />}
    >
      <a class="strip" href="#photos" aria-label={t('Photos')}>
        {view
          .photoIds(albumOf(context, id))
          .slice(0, STRIP_LENGTH)
          .map((photoId) => (
            <Thumbnail id={photoId} />
          ))}
      </a>
      {album.waiting && <WaitingNote />}
      <NameOfferCard target="album" id={id} audiences={audiences} />
      <div class="columns">
        {accessCard}
        <div>
          <Audiences audiences={audiences} start={{ album: id }} />
          {linksCard}
        </div>
      </div>
      {photos}
    </Frame>
  );
}

export const albumRoutes = [
  screen('/albums/:id/', showAlbum),
  screen('/albums/:id/edit', async (context) => (
    <DetailsEditor target="album" folder={await getAlbum.perform(context, context.request.params)} />
  )),
  action('/albums/:id/edit', async (context, form) => {
    const album = await getAlbum.perform(context, context.request.params);
    return attempt(
      context,
      async () => {
        await editAlbum.perform(context, { id: album.id, ...editsIn(form, 'album') });
        return after('saved', form.back(at.album(album.id)));
      },
      (error) => <DetailsEditor target="album" folder={album} typed={form} error={error} />,
    );
  }),
];
