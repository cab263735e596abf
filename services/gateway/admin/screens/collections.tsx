import type { VNode } from 'preact';
import { collectionOf, type Context } from '../../api/context.js';
import { editAlbum } from '../../api/operations/albums.js';
import { explainCollection } from '../../api/operations/audiences.js';
import { editCollection, getCollection } from '../../api/operations/collections.js';
import { parseId } from '../../http/urls.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Audiences } from '../parts/audiences.js';
import { line, Link } from '../parts/controls.js';
import { DetailsEditor, editsIn } from '../parts/details.js';
import { translatorOf } from '../parts/dialogue.js';
import { FolderActions, NameOfferCard, WaitingNote } from '../parts/folder.js';
import { Card, Frame } from '../parts/frame.js';
import { loadShareLinksCard } from '../parts/links.js';
import { FolderBadges } from '../parts/pictures.js';
import { Breadcrumbs } from '../parts/places.js';
import { loadAccessCard } from '../parts/policy-editor.js';
import { loadReach, ReachList } from '../parts/reach.js';
import { loadTree } from '../parts/tree.js';
import { howMany } from '../parts/wording.js';
import { action, attempt, type PageOrRoute, screen } from '../route.js';
import { showMissingCollection } from './missing.js';
import { loadAlbumPhotos } from './photos.js';

async function showTree(context: Context, form: Form): Promise<VNode> {
  const t = translatorOf(context);
  return (
    <Frame
      title={t('Collections')}
      section="collections"
      about={t('Share a folder once. All that is in it follows, unless it has access of its own.')}
    >
      {await loadTree(context, form)}
    </Frame>
  );
}

/** A folder that is also an album has its photos on this page too. */
async function showCollection(context: Context, form: Form): Promise<VNode> {
  const node = context.view.collection(parseId(context.request.params.id));
  if (!node) return showMissingCollection(context);
  const t = translatorOf(context);
  const { id, ownAlbum } = node;
  const [collection, accessCard, { audiences }, linksCard, reach, tree, photos] = await Promise.all([
    getCollection.perform(context, { id }),
    loadAccessCard(context, 'collection', id),
    explainCollection.perform(context, { id }),
    loadShareLinksCard(context, 'collection', id),
    loadReach(context, id),
    loadTree(context, form, node),
    ownAlbum && loadAlbumPhotos(context, form, ownAlbum.id),
  ]);
  const ownPhotosCard =
    ownAlbum && reach.ownPolicy.albums.includes(ownAlbum.id)
      ? await loadAccessCard(
          context,
          'album',
          ownAlbum.id,
          t('The photos directly in {name}', { name: node.name }),
        )
      : undefined;
  return (
    <Frame
      title={collection.name}
      section="collections"
      above={<Breadcrumbs target="collection" id={id} />}
      about={
        <>
          <FolderBadges target="collection" folder={collection} />{' '}
          {line(
            howMany(t, 'album', collection.albumCount),
            howMany(t, 'photo', collection.photoCount),
            collection.path,
          )}
        </>
      }
      actions={<FolderActions target="collection" id={id} />}
    >
      {collection.waiting && <WaitingNote />}
      <NameOfferCard target="collection" id={id} audiences={audiences} />
      <div class="columns">
        <div>
          {accessCard}
          {ownPhotosCard}
        </div>
        <div>
          <Card title={t('What it reaches')}>
            <ReachList reach={reach} />
          </Card>
          <Audiences audiences={audiences} start={{ collection: id }} />
          {linksCard}
        </div>
      </div>
      <h2>{t('In this collection')}</h2>
      {tree}
      {photos}
    </Frame>
  );
}

async function showEditor(context: Context, typed?: Form, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const collection = await getCollection.perform(context, context.request.params);
  return (
    <DetailsEditor target="collection" folder={collection} typed={typed} error={error}>
      {collection.albumId && (
        <Link to={`${at.album(collection.albumId)}edit`}>
          {t('Edit the date and category of its own photos')}
        </Link>
      )}
    </DetailsEditor>
  );
}

function saveDetails(context: Context, form: Form): Promise<PageOrRoute> {
  const { id, ownAlbum } = collectionOf(context, parseId(context.request.params.id));
  const edits = editsIn(form, 'collection');
  return attempt(
    context,
    async () => {
      await editCollection.perform(context, { id, ...edits });
      if (ownAlbum && edits.name !== undefined)
        await editAlbum.perform(context, { id: ownAlbum.id, name: edits.name });
      return after('saved', form.back(at.collection(id)));
    },
    (error) => showEditor(context, form, error),
  );
}

export const collectionRoutes = [
  screen('/collections/', showTree),
  screen('/collections/:id/', showCollection),
  screen('/collections/:id/edit', (context) => showEditor(context)),
  action('/collections/:id/edit', saveDetails),
];
