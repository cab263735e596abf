import { z } from 'zod';
import type { Group, User } from '../../../generated/access.js';
import { matcher } from '../../../platform/text.js';
import { startNotices } from '../../mailing/client.js';
import { permissionNames } from '../../view/permissions.js';
import { type Context, found } from '../context.js';
import {
  count,
  id,
  idInPath,
  moment,
  name,
  names,
  pageOf,
  paging,
  permissions,
  permissionValues,
  search,
  text,
} from '../fields.js';
import { operation, type TypedOperation } from '../operation.js';

/** An erasure reads the whole journal. It goes on if this runs out. */
const ERASE_DEADLINE_MS = 120_000;

export const userAnswer = z.object({
  name: z.string(),
  email: z.string(),
  groups: z.array(z.string()),
  permissions: permissions.describe("The user's own, without those of their groups."),
  disabled: z.boolean(),
  oidc: z.boolean().describe('Joined to an identity at the OIDC provider.'),
  oidcGroups: z.array(z.string()).describe('The groups that the provider named at the last sign-in.'),
  notices: z.boolean().describe('They get a mail about new photos or, if an admin, about what needs a look.'),
  language: z.string().describe('Of their mails, such as de or pt-BR. Empty: that of their last visit.'),
});

export type UserAnswer = z.infer<typeof userAnswer>;

export function describeUser(user: User): UserAnswer {
  const { name, email, groups, disabled, oidc, oidcGroups, notices, language } = user;
  const permissions = permissionNames(user.permissions);
  return { name, email, groups, permissions, disabled, oidc, oidcGroups, notices, language };
}

export const groupAnswer = z.object({ name: z.string(), permissions, members: z.array(z.string()) });

export type GroupAnswer = z.infer<typeof groupAnswer>;

export function describeGroup(group: Group): GroupAnswer {
  return { name: group.name, permissions: permissionNames(group.permissions), members: group.members };
}

/** How the calls that users and groups have in common differ between the two. */
interface PeopleKind<Name extends 'user' | 'group', Answer> {
  kind: Name;
  answer: z.ZodType<Answer>;
  listSummary: string;
  all(context: Context): Promise<Answer[]>;
  searched(each: Answer): string[];
}

const listQuery = { ...search, ...paging };

type Listed<Name extends string, Answer> = Record<`${Name}s`, Answer[]> & { total: number };

function readOperations<Name extends 'user' | 'group', Answer extends { name: string }>(
  people: PeopleKind<Name, Answer>,
): {
  list: TypedOperation<'q' | 'page' | 'pageSize', Listed<Name, Answer>>;
  get: TypedOperation<'name', Answer>;
} {
  const { kind, answer } = people;
  return {
    list: operation<Record<never, never>, typeof listQuery, Record<never, never>, Listed<Name, Answer>>({
      method: 'GET',
      path: `/${kind}s`,
      permission: 'admin',
      summary: people.listSummary,
      query: listQuery,
      // TypeScript widens a computed key to any string, so this and the answer below state their type.
      answer: z.object({ [`${kind}s`]: z.array(answer), total: count }) as z.ZodType as z.ZodType<
        Listed<Name, Answer>
      >,
      async run(context, query) {
        const matches = matcher(query.q);
        const matching = (await people.all(context)).filter((each) => matches(...people.searched(each)));
        return { [`${kind}s`]: pageOf(matching, query), total: matching.length } as Listed<Name, Answer>;
      },
    }),
    get: operation({
      ...routeOf(kind),
      method: 'GET',
      summary: `One ${kind}`,
      answer,
      run: async (context, params) =>
        found((await people.all(context)).find((each) => each.name === params.name)),
    }),
  };
}

function routeOf(kind: 'user' | 'group'): {
  path: string;
  permission: 'admin';
  params: { name: typeof name };
} {
  return { path: `/${kind}s/{name}`, permission: 'admin', params: { name } };
}

const putFields = {
  permissions: permissions.optional(),
  createOnly: z.boolean().optional().describe('Answer 409 if it exists.'),
};

export const { list: listUsers, get: getUser } = readOperations({
  kind: 'user',
  answer: userAnswer,
  listSummary: 'The users, by name. A search looks at names, e-mail addresses and groups',
  all: async ({ access }) => (await access.ListUsers({})).users.map(describeUser),
  searched: (user) => [user.name, user.email, ...user.groups, ...user.oidcGroups],
});

export const { list: listGroups, get: getGroup } = readOperations({
  kind: 'group',
  answer: groupAnswer,
  listSummary: 'The groups, by name',
  all: async ({ access }) => (await access.ListGroups({})).groups.map(describeGroup),
  searched: (group) => [group.name],
});

export const putUser = operation({
  ...routeOf('user'),
  method: 'PUT',
  summary: 'Make or change a user. A field left out stays as it is',
  body: {
    email: text.nullish(),
    groups: names.optional(),
    disabled: z.boolean().optional(),
    notices: z.boolean().optional(),
    language: text.nullish(),
    ...putFields,
  },
  answer: userAnswer,
  async run(context, input) {
    const { access, actor } = context;
    const { user } = await access.PutUser({
      ...input,
      actor,
      email: input.email === null ? '' : input.email,
      language: input.language === null ? '' : input.language,
      groups: input.groups && { values: input.groups },
      permissions: permissionValues(input.permissions),
    });
    if (user?.notices) await startNotices(context, user.name);
    return describeUser(found(user));
  },
});

export const deleteUser = operation({
  ...routeOf('user'),
  method: 'DELETE',
  summary: 'Delete a user with their grants, links and sign-ins',
  run: async ({ access, actor }, params) => void (await access.DeleteUser({ actor, ...params })),
});

export const signOutEverywhere = operation({
  ...routeOf('user'),
  method: 'DELETE',
  path: '/users/{name}/sessions',
  summary: 'End every sign-in of a user',
  run: async ({ access, actor }, params) => void (await access.SignOutEverywhere({ actor, ...params })),
});

export const putGroup = operation({
  ...routeOf('group'),
  method: 'PUT',
  summary: 'Make or change a group. A field left out stays as it is',
  body: {
    members: names.optional(),
    ...putFields,
  },
  answer: groupAnswer,
  async run({ access, actor }, input) {
    const { group } = await access.PutGroup({
      ...input,
      actor,
      members: input.members && { values: input.members },
      permissions: permissionValues(input.permissions),
    });
    return describeGroup(found(group));
  },
});

export const deleteGroup = operation({
  ...routeOf('group'),
  method: 'DELETE',
  summary: 'Delete a group with its grants',
  run: async ({ access, actor }, params) => void (await access.DeleteGroup({ actor, ...params })),
});

export const listDeletedUsers = operation({
  method: 'GET',
  path: '/deleted-users',
  permission: 'admin',
  summary: 'The deleted users whose names are still in the history, the last deleted first',
  query: paging,
  answer: z.object({
    users: z.array(z.object({ id, name: z.string(), email: z.string(), deletedAt: moment })),
    total: count,
  }),
  async run({ access }, query) {
    const { users } = await access.ListDeletedUsers({});
    const page = pageOf(users, query).map((user) => ({
      ...user,
      deletedAt: new Date(user.deletedAt).toISOString(),
    }));
    return { users: page, total: users.length };
  },
});

export const eraseUser = operation({
  method: 'DELETE',
  path: '/deleted-users/{id}',
  permission: 'admin',
  summary:
    "Erase a deleted user's name, address and provider identity from the history and from later backups",
  params: idInPath,
  run: async ({ access, actor }, params) =>
    void (await access.EraseUser({ actor, ...params }, { deadlineMs: ERASE_DEADLINE_MS })),
});
