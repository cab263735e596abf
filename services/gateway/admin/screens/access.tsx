import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { setPolicies } from '../../api/operations/policies.js';
import { loadPolicies, type TargetName } from '../../api/sharing.js';
import { after } from '../addresses.js';
import type { Form } from '../form.js';
import { Link } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { loadPeople } from '../parts/people.js';
import { loadEffectivePolicies, type PolicyDraft, PolicyEditor, policyIn } from '../parts/policy-editor.js';
import { howMany } from '../parts/wording.js';
import { action, attempt, type PageOrRoute } from '../route.js';
import { selectedIds, targetIn } from '../selection.js';
import { followingIn, Selected, showPreview } from './access-preview.js';

/** Shows the policies as they are now, so the next save is based on them. */
async function showEditor(context: Context, given: PolicyDraft, error?: string): Promise<VNode> {
  const t = translatorOf(context);
  const [current, people, effective] = await Promise.all([
    loadPolicies(context, given.target, given.ids),
    loadPeople(context),
    loadEffectivePolicies(context, given.target, given.ids),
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
        <PolicyEditor draft={draft} people={people} effective={effective}>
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

/** From a list or a collection it goes editor, preview, save. The editor on an album's or a photo's page saves at once. */
export async function changeAccess(context: Context, form: Form): Promise<PageOrRoute> {
  const target = targetIn(form);
  const ids = await selectedIds(context, form, target);
  const back = form.back(`/admin/${target}s/`);
  const step = form.has('allFollow') ? 'save' : form.text('step');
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
      if (step === 'review') return showPreview(context, draft);
      const change = { target, ids, policy, following: followingIn(form), basedOnRevision: draft.revision };
      return after('saved', back, (await setPolicies.perform(context, change)).revision);
    },
    (error, kind) => showEditor(context, draft, kind === 'conflict' ? overtaken : error),
  );
}

export const accessRoutes = [action('/access', changeAccess)];
