import type { VNode } from 'preact';
import type { PhotoException } from '../../../generated/access.js';
import { indexBy } from '../../../platform/index-by.js';
import type { Context } from '../../api/context.js';
import type { AnswerOf } from '../../api/operation.js';
import { setPolicies } from '../../api/operations/policies.js';
import { loadPolicies, type Policies, type TargetName } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { after } from '../addresses.js';
import type { Form } from '../form.js';
import { Link, PostForm } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Row, Rows } from '../parts/lists.js';
import { loadPeople } from '../parts/people.js';
import { Thumbnail } from '../parts/pictures.js';
import { type PolicyDraft, draftFields, modeOf, PolicyEditor, policyIn } from '../parts/policy-editor.js';
import { howMany, policyWords, someNames } from '../parts/wording.js';
import { action, attempt, type PageOrRoute } from '../route.js';
import { selectedIds } from '../selection.js';

const SHOWN = 6;

/** What is selected, and the access that the change would replace. */
function Selected({ draft: { target, ids }, current }: { draft: PolicyDraft; current: Policies }): VNode {
  const { t, view } = usePage();
  const uses = indexBy(ids, (id) => [current.byId.get(id)]);
  const rows = Array.from(uses, ([policy, holders]) => {
    const first = holders.slice(0, SHOWN);
    const names = first.map((id) => view?.album(id)?.name ?? t('a missing album'));
    return (
      <Row
        name={policyWords(t, target, policy ?? null)}
        about={target === 'album' ? someNames(t, names, holders.length) : howMany(t, target, holders.length)}
      >
        {target === 'photo' && first.slice(0, 3).map((id) => <Thumbnail id={id} />)}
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

/** Shows the policies as they are now, so the next save is based on them. */
async function showEditor(context: Context, given: PolicyDraft, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const [current, people] = await Promise.all([
    loadPolicies(context, given.target, given.ids),
    loadPeople(context),
  ]);
  const draft = { ...given, revision: current.revision };
  return (
    <Frame
      title={t('Change access')}
      section={`${draft.target}s`}
      about={howMany(t, draft.target, draft.ids.length)}
      error={error}
      narrow
    >
      <Selected draft={draft} current={current} />
      <Card title={t('New access')}>
        <PolicyEditor draft={draft} people={people}>
          <button class="button primary" name="step" value="review">
            {t('Review the change')}
          </button>
          <Link to={draft.back} class="button quiet">
            {t('Cancel')}
          </Link>
        </PolicyEditor>
      </Card>
    </Frame>
  );
}

interface PreviewProps {
  draft: PolicyDraft;
  current: Policies;
  preview: AnswerOf<typeof setPolicies>;
  /** Of the photos that the change does not hide: how many are hidden now, and how many wait for review. */
  hidden: number;
  waiting: number;
}

async function countHeldBack(
  { access }: Context,
  { target, ids, policy }: PolicyDraft,
): Promise<Pick<PreviewProps, 'hidden' | 'waiting'>> {
  if (target === 'album' || modeOf(policy) === 'nobody') return { hidden: 0, waiting: 0 };
  const selected = new Set(ids);
  const countOf = async (kind: PhotoException): Promise<number> =>
    (await access.ListPhotoExceptions({ kind })).photoIds.filter((id) => selected.has(id)).length;
  return {
    hidden: await countOf('PHOTO_EXCEPTION_HIDDEN'),
    waiting: await countOf('PHOTO_EXCEPTION_WAITING'),
  };
}

function Preview({ draft, current, preview, hidden, waiting }: PreviewProps): VNode {
  const { t } = usePage();
  const { target, policy } = draft;
  const { albums = 0, photos = 0 } = preview.becomesPublic ?? {};
  const choices = {
    mode: modeOf(policy),
    users: policy?.users,
    groups: policy?.groups,
    download: policy?.download ? 'on' : undefined,
    inherit: policy?.inherit ? 'on' : undefined,
    review: policy?.review ? 'on' : undefined,
    withinAlbum: policy?.withinAlbum ? 'on' : undefined,
  };
  const counts = [albums > 0 && howMany(t, 'album', albums), howMany(t, 'photo', photos)].filter(Boolean);
  return (
    <Frame title={t('Review the change')} section={`${target}s`} narrow>
      <PostForm to="/admin/access" fields={{ ...draftFields(draft), ...choices }} class="card">
        <p class="lead">
          {howMany(t, target, preview.count)} → <strong>{policyWords(t, target, policy)}</strong>
        </p>
        {albums + photos > 0 ? (
          <p class="warning">
            {t('Becomes public, for anyone on the internet: {what}.', { what: counts.join(', ') })}
          </p>
        ) : (
          <p class="success">{t('Nothing becomes public.')}</p>
        )}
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
      </PostForm>
      <Selected draft={draft} current={current} />
    </Frame>
  );
}

/** The editor starts from the policy that the whole selection has, so that one more name is one tick. */
async function commonPolicy(
  context: Context,
  target: TargetName,
  ids: number[],
): Promise<PolicyDraft['policy']> {
  const { byId } = await loadPolicies(context, target, ids);
  const [policy = null, ...others] = new Set(ids.map((id) => byId.get(id)));
  return others.length === 0 ? policy : null;
}

/** From a list it goes editor, preview, save. The editor on an album's or a photo's page saves at once. */
export async function changeAccess(context: Context, form: Form): Promise<PageOrRoute> {
  const target = form.text('target') === 'photo' ? 'photo' : 'album';
  const ids = await selectedIds(context, form, target);
  const back = form.back(`/admin/${target}s/`);
  const step = form.text('step');
  const policy = step ? policyIn(form, target) : await commonPolicy(context, target, ids);
  const draft: PolicyDraft = { target, ids, policy, revision: form.text('revision'), back };
  if (step !== 'review' && step !== 'save') return showEditor(context, draft);

  const t = translatorOf(context);
  const overtaken = t(
    'Someone else changed this access meanwhile, so yours is not saved yet. Theirs is shown first, and yours is kept below.',
  );
  return attempt(
    context,
    async () => {
      const dryRun = step === 'review';
      const made = await setPolicies.perform(context, {
        target,
        ids,
        policy,
        basedOnRevision: draft.revision,
        dryRun,
      });
      if (!dryRun) return after('saved', back, made.revision);
      const [current, heldBack] = await Promise.all([
        loadPolicies(context, target, ids),
        countHeldBack(context, draft),
      ]);
      return <Preview draft={draft} current={current} preview={made} {...heldBack} />;
    },
    (error, kind) => showEditor(context, draft, kind === 'conflict' ? overtaken : error),
  );
}

export const accessRoutes = [action('/access', changeAccess)];
