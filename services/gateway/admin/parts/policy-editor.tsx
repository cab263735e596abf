import type { ComponentChildren, VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { loadPolicies, type PolicyAnswer, type TargetName } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import type { Form } from '../form.js';
import { Choice, PostForm } from './controls.js';
import { translatorOf } from './dialogue.js';
import { Card } from './frame.js';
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
    withinAlbum: form.has('withinAlbum'),
  };
}

export function PolicyEditor(props: {
  draft: PolicyDraft;
  people: People;
  children: ComponentChildren;
}): VNode {
  const { t } = usePage();
  const { draft, people } = props;
  const { target, policy } = draft;
  const words: Record<Mode, [string, string]> = {
    unset:
      target === 'album'
        ? [t('Nobody yet'), t('Decide later. It waits on the overview.')]
        : [t('Same as its album'), t('Follows the album, also when that changes.')],
    nobody:
      target === 'album'
        ? [t('Nobody'), t('Keep it private. Its share links still work.')]
        : [t('Hidden'), t('Left out of the album and of its share links.')],
    chosen: [t('Chosen people'), t('The groups and users that you tick.')],
    public: [t('Public'), t('Anyone on the internet, with no sign-in.')],
  };
  return (
    <PostForm to="/admin/access" fields={draftFields(draft)} class="policy">
      <fieldset class="modes">
        <legend class="visually-hidden">{t('Who may see it')}</legend>
        {MODES.map((mode) => (
          <Choice
            radio
            name="mode"
            value={mode}
            checked={mode === modeOf(policy)}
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
        <Choice name="download" checked={policy?.download ?? true} label={t('Allow downloads')} />
        {target === 'album' && (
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
            target === 'album'
              ? t('Let me look at new photos first')
              : t('Let me look first when its file changes')
          }
          hint={t('Until you do, only admins see what is new.')}
        />
      </div>
      <div class="actions">{props.children}</div>
    </PostForm>
  );
}

/** The editor on the page of one album or photo, which saves at once. */
export async function loadAccessCard(context: Context, target: TargetName, id: number): Promise<VNode> {
  const t = translatorOf(context);
  const [{ byId, revision }, people] = await Promise.all([
    loadPolicies(context, target, [id]),
    loadPeople(context),
  ]);
  const draft = { target, ids: [id], policy: byId.get(id) ?? null, revision, back: at[target](id) };
  return (
    <Card title={t('Access')}>
      <PolicyEditor people={people} draft={draft}>
        <button class="button primary" name="step" value="save">
          {t('Save access')}
        </button>
      </PolicyEditor>
    </Card>
  );
}
