import type { ComponentChildren, VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { location } from '../../api/fields.js';
import {
  describePolicy,
  loadPolicies,
  presentPhotos,
  summariseFolders,
  summarisePhotos,
  type PolicyAnswer,
  type TargetName,
} from '../../api/sharing.js';
import { type Page, usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import type { Form } from '../form.js';
import { parentOf } from '../places.js';
import { Choice, type Fields, PostForm } from './controls.js';
import { translatorOf } from './dialogue.js';
import { Card } from './frame.js';
import { LocationField } from './location.js';
import { loadPeople, type People, Picker } from './people.js';

const MODES = ['unset', 'nobody', 'chosen', 'public'] as const;
type Mode = (typeof MODES)[number];

/** A change of access on its way from the editor to the journal. */
export interface PolicyDraft {
  target: TargetName;
  ids: number[];
  policy: PolicyAnswer | null;
  /** The journal's revision when the owner last saw these policies. */
  revision: number | string;
  back: string;
}

export function draftFields({ target, ids, revision, back }: PolicyDraft): Record<string, string | number> {
  return { target, ids: ids.join(','), revision, back };
}

export function modeOf(policy: PolicyAnswer | null): Mode {
  if (!policy) return 'unset';
  if (policy.public) return 'public';
  return policy.users.length + policy.groups.length > 0 ? 'chosen' : 'nobody';
}

/** The fields that the editor would post for this policy. */
export function policyFields(policy: PolicyAnswer | null): Fields {
  const flags = (['download', 'inherit', 'review', 'withinAlbum'] as const).filter((flag) => policy?.[flag]);
  return {
    mode: modeOf(policy),
    users: policy?.users,
    groups: policy?.groups,
    location: policy?.location,
    publicLocation: policy?.location,
    ...Object.fromEntries(flags.map((flag) => [flag, 'on'])),
  };
}

/** What the editor posted. A mode that it does not know allows nobody. */
export function policyIn(form: Form, target: TargetName): PolicyAnswer | null {
  const mode = form.text('mode');
  if (mode === 'unset') return null;
  const names = (field: string): string[] => (mode === 'chosen' || mode === 'public' ? form.list(field) : []);
  return {
    public: mode === 'public',
    users: names('users'),
    groups: names('groups'),
    download: form.has('download'),
    inherit: target === 'photo' || form.has('inherit'),
    review: form.has('review'),
    location: location.catch('files').parse(form.text(mode === 'public' ? 'publicLocation' : 'location')),
    withinAlbum: form.has('withinAlbum'),
  };
}

/** The distinct policies that apply to these now, be they their own or from above. */
export async function loadEffectivePolicies(
  context: Context,
  target: TargetName,
  ids: number[],
): Promise<(PolicyAnswer | null)[]> {
  const items = target === 'photo' ? presentPhotos(context, ids) : ids.map((id) => ({ id, albumId: 0 }));
  const summaryOf = await (target === 'photo'
    ? summarisePhotos(context, items)
    : summariseFolders(context, target, items));
  return Array.from(new Set(items.map(({ id }) => summaryOf(id))), ({ effectivePolicy }) =>
    describePolicy(target, effectivePolicy),
  );
}

function modeWords({ t, view }: Page, { target, ids }: PolicyDraft): Record<Mode, [string, string]> {
  const shared: Record<'chosen' | 'public', [string, string]> = {
    chosen: [t('Chosen people'), t('The groups and users that you tick.')],
    public: [t('Public'), t('Anyone on the internet, with no sign-in.')],
  };
  if (target === 'photo') {
    return {
      unset: [t('Same as its album'), t('Follows the album, also when that changes.')],
      nobody: [t('Hidden'), t('Left out of the album and of its share links.')],
      ...shared,
    };
  }
  const [parent, ...others] = new Set(ids.map((id) => parentOf(view, target, id)));
  const follows =
    parent && others.length === 0
      ? t('Whoever sees {name}, also when that changes.', { name: parent.name })
      : t('Outside a collection, nobody sees it yet.');
  return {
    unset:
      parent || others.length > 0
        ? [t('Follow its collection'), follows]
        : [t('Nobody yet'), t('Decide later. It waits on the overview.')],
    nobody: [t('Nobody'), t('Keep it private. Its share links still work.')],
    ...shared,
  };
}

interface EditorProps {
  draft: PolicyDraft;
  people: People;
  /** From `loadEffectivePolicies`. */
  effective: (PolicyAnswer | null)[];
  children: ComponentChildren;
}

export function PolicyEditor({ draft, people, effective, children }: EditorProps): VNode {
  const page = usePage();
  const { t, view } = page;
  const { target, ids } = draft;
  const words = modeWords(page, draft);
  // A folder starts from what it follows, so that one more name drops nobody.
  const followed = effective.length === 1 ? effective[0] : undefined;
  const policy = draft.policy ?? (target === 'photo' ? null : followed);
  const located = draft.policy ?? followed ?? effective.find((each) => each?.location === 'hidden');
  return (
    <PostForm to="/admin/access" fields={draftFields(draft)} class="policy">
      <fieldset class="modes">
        <legend class="visually-hidden">{t('Who may see it')}</legend>
        {MODES.map((mode) => (
          <Choice
            radio
            name="mode"
            value={mode}
            checked={mode === modeOf(draft.policy)}
            label={words[mode][0]}
            hint={words[mode][1]}
          />
        ))}
      </fieldset>
      <div class="people">
        <Picker legend={t('Groups')} name="groups" all={people.groups} chosen={policy?.groups ?? []} />
        <Picker legend={t('Users')} name="users" all={people.users} chosen={policy?.users ?? []} />
      </div>
      <div class="options">
        {target !== 'photo' && ids.some((id) => parentOf(view, target, id)) && (
          <p class="muted">
            {t(
              'With access of its own, it no longer follows the collections above it, nor their share links.',
            )}
          </p>
        )}
        <div class="unless-public">
          <LocationField chosen={located?.location ?? 'files'} />
        </div>
        <div class="if-public">
          <LocationField name="publicLocation" chosen={located?.public ? located.location : 'hidden'} />
        </div>
        <Choice name="download" checked={policy?.download ?? true} label={t('Allow downloads')} />
        {target !== 'photo' && (
          <Choice
            name="inherit"
            checked={policy?.inherit ?? true}
            label={t('Include its photos')}
            hint={t('Without this, only photos with access of their own show.')}
          />
        )}
        {target === 'photo' && (
          <Choice
            name="withinAlbum"
            checked={policy?.withinAlbum ?? false}
            label={t('Only for those who also see its album')}
          />
        )}
        <Choice
          name="review"
          checked={policy?.review ?? false}
          label={
            target !== 'photo'
              ? t('Let me look at new photos first')
              : t('Let me look first when its file changes')
          }
          hint={t('Until you do, only admins see what is new.')}
        />
      </div>
      <div class="actions">{children}</div>
    </PostForm>
  );
}

/** The editor on the page of one album or photo saves at once. A collection's first shows what it reaches. */
export async function loadAccessCard(
  context: Context,
  target: TargetName,
  id: number,
  title?: string,
): Promise<VNode> {
  const t = translatorOf(context);
  const [{ byId, revision }, people, effective] = await Promise.all([
    loadPolicies(context, target, [id]),
    loadPeople(context),
    loadEffectivePolicies(context, target, [id]),
  ]);
  const draft = { target, ids: [id], policy: byId.get(id) ?? null, revision, back: at[target](id) };
  return (
    <Card title={title ?? t('Access')}>
      <PolicyEditor people={people} draft={draft} effective={effective}>
        <button class="button primary" name="step" value={target === 'collection' ? 'review' : 'save'}>
          {target === 'collection' ? t('Review the change') : t('Save access')}
        </button>
      </PolicyEditor>
    </Card>
  );
}
