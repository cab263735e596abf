import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import type { TargetName } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { type PermissionName, PERMISSIONS } from '../../view/permissions.js';
import { Badge, Choice, PostButton } from './controls.js';
import { permissionWords } from './wording.js';

/** A list shorter than this needs no search. */
const SEARCH_FROM = 9;

export interface People {
  users: string[];
  groups: string[];
}

export async function loadPeople({ access }: Context): Promise<People> {
  const [{ users }, { groups }] = await Promise.all([access.ListUsers({}), access.ListGroups({})]);
  return { users: users.map(({ name }) => name), groups: groups.map(({ name }) => name) };
}

interface PickerProps {
  legend: string;
  name: string;
  all: readonly string[];
  chosen: readonly string[];
}

/** Checkboxes with the chosen ones first. A script narrows them as one types. */
export function Picker({ legend, name, all, chosen }: PickerProps): VNode {
  const { t } = usePage();
  const ticked = new Set(chosen);
  const values = [...new Set([...chosen, ...all])];
  return (
    <fieldset class="picker">
      <legend>{legend}</legend>
      {values.length >= SEARCH_FROM && (
        <input
          type="search"
          hidden
          placeholder={t('Find a name')}
          aria-label={`${legend}: ${t('Find a name')}`}
        />
      )}
      {values.length === 0 && <p class="muted">{t('There are none yet.')}</p>}
      <div class="chips">
        {values.map((value) => (
          <Choice name={name} value={value} label={value} checked={ticked.has(value)} />
        ))}
      </div>
    </fieldset>
  );
}

export function PermissionChoices({ chosen }: { chosen: readonly string[] }): VNode {
  const { t } = usePage();
  const words = permissionWords(t);
  return (
    <fieldset>
      <legend>{t('Permissions')}</legend>
      {PERMISSIONS.map((value) => (
        <Choice
          name="permissions"
          value={value}
          checked={chosen.includes(value)}
          label={words[value][0]}
          hint={words[value][1]}
        />
      ))}
    </fieldset>
  );
}

export function PermissionBadges({ permissions }: { permissions: PermissionName[] }): VNode {
  const words = permissionWords(usePage().t);
  return (
    <>
      {permissions.map((permission) => (
        <Badge tone="public">{words[permission][0]}</Badge>
      ))}
    </>
  );
}

interface ViewAsProps {
  /** As the view-as cookie has it. */
  subject: string;
  name: string;
  /** The visitors' page to start at. */
  start?: Partial<Record<TargetName, number>>;
  /** For a row of a list, which shows the name already. */
  short?: boolean;
}

export function ViewAsButton({ subject, name, start, short }: ViewAsProps): VNode {
  const { t } = usePage();
  const label = subject === 'public' ? t('View as the public') : t('View as {name}', { name });
  return (
    <PostButton
      to="/admin/view-as"
      fields={{ subject, ...start }}
      class={short ? 'small' : ''}
      about={short ? name : undefined}
    >
      {short ? t('View as') : label}
    </PostButton>
  );
}
