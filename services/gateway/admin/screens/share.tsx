import type { VNode } from 'preact';
import { type Context, found } from '../../api/context.js';
import { createShareLink } from '../../api/operations/links.js';
import { inviteUser } from '../../api/operations/mail.js';
import { getUser, putUser } from '../../api/operations/people.js';
import { getPhoto } from '../../api/operations/photos.js';
import { type FolderTarget, type TargetName, targetName } from '../../api/sharing.js';
import { gatewayError } from '../../error-codes.js';
import { parseId } from '../../http/urls.js';
import { hasMail } from '../../mailing/client.js';
import { addPerson, loadShared, type Shared } from '../add-person.js';
import type { Form } from '../form.js';
import { Link } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { shareLinkIn } from '../parts/links.js';
import { mailChangesIn } from '../parts/mail.js';
import { loadPeople } from '../parts/people.js';
import { loadReach } from '../parts/reach.js';
import { linksToEnd, type ShareOutcome, SharePanel, shareRoute } from '../parts/share-panel.js';
import { collectionOfSameFolder, folderName } from '../places.js';
import { action, type AdminRoute, attempt, type PageOrRoute, screen } from '../route.js';

type Thing = Pick<Shared, 'target' | 'id'>;

/** A folder that is both an album and a collection is shared as the collection. */
function thingOf({ view, request }: Context, target: TargetName): Thing {
  const { id } = found(view[target](parseId(request.params.id)));
  const collection = target === 'album' ? collectionOfSameFolder(view, id) : undefined;
  return collection ? { target: 'collection', id: collection.id } : { target, id };
}

async function loadOwnPhotos(context: Context, { target, id }: Thing): Promise<Shared | undefined> {
  const album = target === 'collection' ? context.view.collection(id)?.ownAlbum : undefined;
  const shared = album && (await loadShared(context, 'album', album.id));
  return shared?.own ? shared : undefined;
}

async function showShare(context: Context, thing: Thing, outcome: ShareOutcome = {}): Promise<VNode> {
  const t = translatorOf(context);
  const { view, urls, request } = context;
  const { target, id } = thing;
  const [shared, ownPhotos, people, reach, name] = await Promise.all([
    loadShared(context, target, id),
    loadOwnPhotos(context, thing),
    loadPeople(context),
    target === 'collection' ? loadReach(context, id) : undefined,
    target === 'photo'
      ? getPhoto.perform(context, { id }).then(({ filename }) => filename)
      : folderName(t, view, target, id),
  ]);
  const address = target === 'photo' ? urls.origin(request) + urls.photo(id) : undefined;
  return (
    <Frame
      title={t('Share {name}', { name })}
      section={`${target}s`}
      actions={
        <Link to={`/${target}/${id}/`} class="button">
          {t('Open in the gallery')}
        </Link>
      }
      narrow
    >
      <div
        class="card"
        data-instead={
          outcome.link || outcome.added || outcome.invited ? urls.to(shareRoute(thing)) : undefined
        }
      >
        <SharePanel {...{ shared, ownPhotos, people, reach, address, ...outcome }} />
      </div>
    </Frame>
  );
}

/** The page answers the form itself, so that a new link's token is in no address. */
function answer(
  context: Context,
  thing: Thing,
  typed: Form,
  change: () => Promise<ShareOutcome>,
): Promise<PageOrRoute> {
  return attempt(
    context,
    async () => showShare(context, thing, await change()),
    (error) => showShare(context, thing, { error, typed }),
  );
}

function add(context: Context, form: Form, thing: Thing): Promise<PageOrRoute> {
  return answer(context, thing, form, async () => {
    const shared = await loadShared(context, thing.target, thing.id);
    const links = linksToEnd(shared);
    if (links && links !== form.text('endLinks')) throw gatewayError('share-ends-links');
    const ownPhotos = form.has('ownPhotos') ? await loadOwnPhotos(context, thing) : undefined;
    const name = form.text('name').trim().normalize();
    const added = await addPerson(
      context,
      ownPhotos ? [shared, ownPhotos] : [shared],
      name,
      form.has('asGroup'),
    );
    const invitable = added.kind === 'user' && hasMail(context.settings);
    return { added, invitee: invitable ? await getUser.perform(context, { name }) : undefined };
  });
}

async function invite(context: Context, typed: Form, thing: Thing): Promise<PageOrRoute> {
  const { name } = await getUser.perform(context, { name: typed.text('invitee') });
  return attempt(
    context,
    async () => {
      const invited = await putUser.perform(context, { name, ...mailChangesIn(typed) });
      await inviteUser.perform(context, { name });
      return showShare(context, thing, { invited });
    },
    // The changes may have been saved before the invitation was refused.
    async (error) =>
      showShare(context, thing, { error, typed, invitee: await getUser.perform(context, { name }) }),
  );
}

function panelRoutes(target: TargetName): AdminRoute[] {
  return [
    screen(`/${target}s/:id/share`, (context) => showShare(context, thingOf(context, target))),
    action(`/${target}s/:id/share`, (context, form) => add(context, form, thingOf(context, target))),
    action(`/${target}s/:id/share-invitation`, (context, form) =>
      invite(context, form, thingOf(context, target)),
    ),
  ];
}

function linkRoute(target: FolderTarget): AdminRoute {
  return action(`/${target}s/:id/share-link`, (context, form) => {
    const thing = thingOf(context, target);
    return answer(context, thing, form, async () => ({
      link: await createShareLink.perform(context, {
        [`${thing.target}s`]: [thing.id],
        ...shareLinkIn(form),
      }),
    }));
  });
}

export const shareDialogRoutes = [
  ...targetName.options.flatMap(panelRoutes),
  linkRoute('collection'),
  linkRoute('album'),
];
