// The step between choosing access and saving it: what the change would do.
import type { VNode } from 'preact';
import type { PhotoException } from '../../../generated/access.js';
import { indexBy } from '../../../platform/index-by.js';
import type { Context } from '../../api/context.js';
import type { AnswerOf } from '../../api/operation.js';
import { setPolicies } from '../../api/operations/policies.js';
import { loadPolicies, type Policies } from '../../api/sharing.js';
import type { Translator } from '../../../i18n/translator.js';
import { usePage } from '../../pages/render.js';
import type { Form } from '../form.js';
import { Choice, Hidden, Link, PostForm } from '../parts/controls.js';
import { Card, Frame } from '../parts/frame.js';
import { Row, Rows } from '../parts/lists.js';
import { Thumbnail } from '../parts/pictures.js';
import { draftFields, modeOf, type PolicyDraft, policyFields } from '../parts/policy-editor.js';
import { loadReach, type Reach, ReachList } from '../parts/reach.js';
import { howMany, policyWords, someNames } from '../parts/wording.js';
import { collectionOfSameFolder, fullName, parentOf } from '../places.js';

const SHOWN = 6;

type Following = Reach['ownPolicy'];
type PublicCounts = AnswerOf<typeof setPolicies>['becomesPublic'];

/** Of the photos that the change does not hide: how many are hidden now, and how many wait for review. */
type HeldBack = Record<'hidden' | 'waiting', number>;

/** What is selected, and the access that the change would replace. */
export function Selected({
  draft: { target, ids },
  current,
}: {
  draft: PolicyDraft;
  current: Policies;
}): VNode {
  const { t, view } = usePage();
  const uses = indexBy(ids, (id) => [
    current.byId.get(id) ?? (target !== 'photo' && Boolean(parentOf(view, target, id))),
  ]);
  const rows = Array.from(uses, ([use, holders]) => {
    const first = holders.slice(0, SHOWN);
    const name = typeof use === 'boolean' ? policyWords(t, target, null, use) : policyWords(t, target, use);
    if (target !== 'photo') {
      const names = first.map((id) => fullName(t, view, target, id));
      return <Row name={name} about={someNames(t, names, holders.length)} />;
    }
    return (
      <Row name={name} about={howMany(t, target, holders.length)}>
        {first.slice(0, 3).map((id) => (
          <Thumbnail id={id} />
        ))}
      </Row>
    );
  });
  const rest = rows.splice(SHOWN * 2);
  return (
    <Card title={t('Access now')}>
      <Rows>{rows}</Rows>
      {rest.length > 0 && (
        <p class="muted">{t.plural(rest.length, 'And {count} other kind.', 'And {count} other kinds.')}</p>
      )}
    </Card>
  );
}

async function countHeldBack({ access }: Context, { target, ids, policy }: PolicyDraft): Promise<HeldBack> {
  if (target !== 'photo' || modeOf(policy) === 'nobody') return { hidden: 0, waiting: 0 };
  const selected = new Set(ids);
  const countOf = async (kind: PhotoException): Promise<number> =>
    (await access.ListPhotoExceptions({ kind })).photoIds.filter((id) => selected.has(id)).length;
  return {
    hidden: await countOf('PHOTO_EXCEPTION_HIDDEN'),
    waiting: await countOf('PHOTO_EXCEPTION_WAITING'),
  };
}

function publicWarning(
  t: Translator,
  { albums, photos }: PublicCounts = { albums: 0, photos: 0 },
): string | undefined {
  if (albums + photos === 0) return undefined;
  const counts = [albums > 0 && howMany(t, 'album', albums), howMany(t, 'photo', photos)].filter(Boolean);
  return t('Becomes public, for anyone on the internet: {what}.', { what: counts.join(', ') });
}

/** What the preview posted as losing its own access. It names them, so that none joins after the owner has looked. */
export function followingIn(form: Form): Following {
  if (!form.has('allFollow')) return { albums: form.ids('ownAlbum'), collections: [] };
  return { albums: form.ids('ownAlbums'), collections: form.ids('ownCollections') };
}

interface PreviewProps extends HeldBack {
  draft: PolicyDraft;
  current: Policies;
  becomesPublic: PublicCounts;
  /** For a change to one collection. */
  reach: Reach | undefined;
  publicIfAllFollow: PublicCounts;
}

function ReachCard({ reach, publicIfAllFollow }: { reach: Reach; publicIfAllFollow: PublicCounts }): VNode {
  const { t } = usePage();
  const warning = publicWarning(t, publicIfAllFollow);
  const { albums, collections } = reach.ownPolicy;
  return (
    <Card title={t('What it reaches')}>
      <ReachList reach={reach} />
      {warning && (
        <p class="warning">
          {t('If they follow:')} {warning}
        </p>
      )}
      {reach.ownCount > 0 && (
        <>
          <Hidden fields={{ ownAlbums: albums.join(), ownCollections: collections.join() }} />
          <button class="button" name="allFollow" value="1">
            {t('Apply, and let them follow')}
          </button>
        </>
      )}
    </Card>
  );
}

function Preview({
  draft,
  current,
  becomesPublic,
  hidden,
  waiting,
  reach,
  publicIfAllFollow,
}: PreviewProps): VNode {
  const { t, view } = usePage();
  const { target, ids, policy } = draft;
  const warning = publicWarning(t, becomesPublic);
  const inCollection = ids.some((id) => parentOf(view, target, id));
  const withFolders = target === 'album' ? ids.filter((id) => collectionOfSameFolder(view, id)).length : 0;
  const reopened =
    target === 'photo' || modeOf(policy) === 'nobody'
      ? 0
      : ids.filter((id) => modeOf(current.byId.get(id) ?? null) === 'nobody').length;
  // Closing a folder closes its own photos too, also where they were shared before it had subfolders.
  const ownAlbumId = reach?.ownPolicy.albums.find((id) => collectionOfSameFolder(view, id)?.id === ids[0]);
  return (
    <Frame title={t('Review the change')} section={`${target}s`} narrow>
      <PostForm to="/admin/access" fields={{ ...draftFields(draft), ...policyFields(policy) }}>
        <div class="card">
          <p class="lead">
            {howMany(t, target, new Set(ids).size)} →{' '}
            <strong>{policyWords(t, target, policy, inCollection)}</strong>
          </p>
          {warning ? <p class="warning">{warning}</p> : <p class="success">{t('Nothing becomes public.')}</p>}
          {hidden > 0 && (
            <p class="warning">
              {t.plural(
                hidden,
                '{count} hidden photo will no longer be hidden.',
                '{count} hidden photos will no longer be hidden.',
              )}
            </p>
          )}
          {waiting > 0 && (
            <p class="warning">
              {t.plural(
                waiting,
                '{count} photo will no longer wait for review.',
                '{count} photos will no longer wait for review.',
              )}
            </p>
          )}
          {reopened > 0 && (policy ?? inCollection) && (
            <p class="warning">
              {t.plural(
                reopened,
                '{count} closed folder will no longer be closed.',
                '{count} closed folders will no longer be closed.',
              )}
            </p>
          )}
          {withFolders > 0 && (
            <p class="warning">
              {t.plural(
                withFolders,
                '{count} of them has folders in it, which this does not change.',
                '{count} of them have folders in them, which this does not change.',
              )}
            </p>
          )}
          {ownAlbumId && modeOf(policy) === 'nobody' && (
            <Choice
              name="ownAlbum"
              value={String(ownAlbumId)}
              checked
              label={t('Also close the photos directly in it')}
            />
          )}
          <div class="actions">
            <button class="button primary" name="step" value="save">
              {t('Apply')}
            </button>
            <button class="button" name="step" value="edit">
              {t('Go back')}
            </button>
            <Link to={draft.back} class="button quiet">
              {t('Cancel')}
            </Link>
          </div>
        </div>
        {reach && <ReachCard reach={reach} publicIfAllFollow={publicIfAllFollow} />}
      </PostForm>
      <Selected draft={draft} current={current} />
    </Frame>
  );
}

export async function showPreview(context: Context, draft: PolicyDraft): Promise<VNode> {
  const { target, ids, policy, revision } = draft;
  const dryRun = async (following?: Following): Promise<PublicCounts> =>
    (
      await setPolicies.perform(context, {
        target,
        ids,
        policy,
        following,
        basedOnRevision: revision,
        dryRun: true,
      })
    ).becomesPublic;
  const becomesPublic = await dryRun();
  const collection = target === 'collection' && ids.length === 1 && context.view.collection(ids[0] ?? 0);
  const [current, heldBack, reach] = await Promise.all([
    loadPolicies(context, target, ids),
    countHeldBack(context, draft),
    collection ? loadReach(context, collection.id) : undefined,
  ]);
  const publicIfAllFollow = reach?.ownCount ? await dryRun(reach.ownPolicy) : undefined;
  return <Preview {...{ draft, current, becomesPublic, reach, publicIfAllFollow, ...heldBack }} />;
}
