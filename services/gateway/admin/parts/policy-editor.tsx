import type { ComponentChildren, VNode } from 'preact';
import { allowsNobody, type TargetName } from '../../api/reach.js';
import { usePage } from '../../pages/render.js';
import type { Form } from '../form.js';
import { Choice, PostForm } from './controls.js';
import { type People, Picker } from './people.js';
import type { PolicySummary } from './wording.js';

const MODES = ['unset', 'nobody', 'chosen', 'public'] as const;
type Mode = (typeof MODES)[number];

/** A change of access on its way from the editor to the journal. */
export interface Draft {
  target: TargetName;
  ids: number[];
  policy: PolicySummary | null;
  /** The journal's revision when the owner last saw these policies. */
  revision: number | string;
  back: string;
}

export function draftFields({ target, ids, revision, back }: Draft): Record<string, string | number> {
  return { target, ids: ids.join(','), revision, back };
}

export function modeOf(policy: PolicySummary | null): Mode {
  if (!policy) return 'unset';
  if (policy.public) return 'public';
  return allowsNobody(policy) ? 'nobody' : 'chosen';
}

/** What the editor posted. A mode that it does not know allows nobody. */
export function policyIn(form: Form, target: TargetName): PolicySummary | null {
  const mode = form.text('mode');
  if (mode === 'unset') return null;
  const names = (field: string): string[] => (mode === 'chosen' || mode === 'public' ? form.list(field) : []);
  return {
    public: mode === 'public',
    users: names('users'),
    groups: names('groups'),
    download: form.has('download'),
    inherit: target === 'photo' || form.has('inherit'),
  };
}

export function PolicyEditor(props: { draft: Draft; people: People; children: ComponentChildren }): VNode {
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
      </div>
      <div class="actions">{props.children}</div>
    </PostForm>
  );
}
