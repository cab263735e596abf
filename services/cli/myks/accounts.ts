import type { ImportPlan } from '../../gateway/transfer/import-plan.js';
import { badDump, type Reference, type Rows } from './rows.js';

type Permission = 'view' | 'scan';

/** As myks-gallery's migrations name them. Another app may well have a `view` of its own. */
const PERMISSION_TITLES = { view: 'Can see all photos', scan: 'Can scan the photos directory' };

/** Turns references into names. `owner` says who refers to them, for the message. */
type NamesOf = (references: Reference[], owner: string) => string[];

function namesOf(kind: string, rows: { pk?: number | null; name: string }[]): NamesOf {
  const byKey = new Map<number | string, string>();
  for (const { pk, name } of rows) {
    for (const key of typeof pk === 'number' ? [pk, name] : [name]) {
      if (byKey.has(key)) throw badDump(`the ${kind} ${JSON.stringify(key)} is in it twice`);
      byKey.set(key, name);
    }
  }
  return (references, owner) =>
    references.map((reference) => {
      const key = typeof reference === 'number' ? reference : reference.join();
      const name = byKey.get(key);
      if (name === undefined)
        throw badDump(
          `${owner} names the ${kind} ${JSON.stringify(key)}, which is not in it (dump both auth and gallery)`,
        );
      return name;
    });
}

function permissionsOf(rows: Rows): (references: Reference[], owner: string) => Permission[] {
  const types = new Map(
    rows['contenttypes.contenttype'].map(({ pk, fields }) => [pk, [fields.app_label, fields.model]]),
  );
  const permissions = new Map(rows['auth.permission'].map(({ pk, fields }) => [pk, fields]));
  const ours = (codename: unknown): codename is Permission => codename === 'view' || codename === 'scan';

  return (references, owner) =>
    references.flatMap((reference) => {
      if (typeof reference !== 'number')
        return ours(reference[0]) && reference[1] === 'gallery' ? [reference[0]] : [];
      const permission = permissions.get(reference);
      if (!permission)
        throw badDump(
          `${owner} has the permission ${reference}, which is not in it (dump again with --natural-foreign)`,
        );
      const { codename, name, content_type: type } = permission;
      if (!ours(codename)) return [];
      const [app] = (typeof type === 'number' ? types.get(type) : type) ?? [];
      return (app ? app === 'gallery' : name === PERMISSION_TITLES[codename]) ? [codename] : [];
    });
}

export interface Accounts extends Pick<ImportPlan, 'users' | 'groups'> {
  userNames: NamesOf;
  groupNames: NamesOf;
}

export function readAccounts(rows: Rows): Accounts {
  const userNames = namesOf(
    'user',
    rows['auth.user'].map(({ pk, fields }) => ({ pk, name: fields.username })),
  );
  const groupNames = namesOf(
    'group',
    rows['auth.group'].map(({ pk, fields }) => ({ pk, name: fields.name })),
  );
  const permissions = permissionsOf(rows);
  return {
    userNames,
    groupNames,
    groups: rows['auth.group'].map(({ fields }) => ({
      name: fields.name,
      permissions: permissions(fields.permissions, `the group ${JSON.stringify(fields.name)}`),
    })),
    users: rows['auth.user'].map(({ fields }) => {
      const owner = `the user ${JSON.stringify(fields.username)}`;
      return {
        name: fields.username,
        email: fields.email,
        disabled: !fields.is_active,
        groups: groupNames(fields.groups, owner),
        permissions: fields.is_superuser ? ['admin'] : permissions(fields.user_permissions, owner),
      };
    }),
  };
}
