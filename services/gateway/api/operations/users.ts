import { z } from 'zod';
import type { User } from '../../../generated/access.js';
import { matcher } from '../../../platform/text.js';
import { permissionNames } from '../../view/permissions.js';
import { found } from '../context.js';
import {
  count,
  name,
  names,
  pageOf,
  paging,
  permissions,
  permissionValues,
  search,
  text,
} from '../fields.js';
import { operation } from '../operation.js';

export const userAnswer = z.object({
  name: z.string(),
  email: z.string(),
  groups: z.array(z.string()),
  permissions: permissions.describe("The user's own, without those of their groups."),
  disabled: z.boolean(),
  oidc: z.boolean().describe('Joined to an identity at the OIDC provider.'),
  oidcGroups: z.array(z.string()).describe('The groups that the provider named at the last sign-in.'),
});

export type UserAnswer = z.infer<typeof userAnswer>;

export function describeUser(user: User): UserAnswer {
  const { name, email, groups, disabled, oidc, oidcGroups } = user;
  return { name, email, groups, permissions: permissionNames(user.permissions), disabled, oidc, oidcGroups };
}

const route = { path: '/users/{name}', permission: 'admin', params: { name } } as const;

export const listUsers = operation({
  method: 'GET',
  path: '/users',
  permission: 'admin',
  summary: 'The users, by name. A search looks at names, e-mail addresses and groups',
  query: { ...search, ...paging },
  answer: z.object({ users: z.array(userAnswer), total: count }),
  async run({ access }, query) {
    const matches = matcher(query.q);
    const { users } = await access.ListUsers({});
    const matching = users.filter((user) =>
      matches(user.name, user.email, ...user.groups, ...user.oidcGroups),
    );
    return { users: pageOf(matching, query).map(describeUser), total: matching.length };
  },
});

export const getUser = operation({
  ...route,
  method: 'GET',
  summary: 'One user',
  answer: userAnswer,
  async run({ access }, params) {
    const { users } = await access.ListUsers({});
    return describeUser(found(users.find((user) => user.name === params.name)));
  },
});

export const putUser = operation({
  ...route,
  method: 'PUT',
  summary: 'Make or change a user. A field left out stays as it is',
  body: {
    email: text.nullish(),
    groups: names.optional(),
    permissions: permissions.optional(),
    disabled: z.boolean().optional(),
    createOnly: z.boolean().optional().describe('Answer 409 if the user exists.'),
  },
  answer: userAnswer,
  async run({ access, actor }, input) {
    const { user } = await access.PutUser({
      ...input,
      actor,
      email: input.email === null ? '' : input.email,
      groups: input.groups && { values: input.groups },
      permissions: permissionValues(input.permissions),
    });
    return describeUser(found(user));
  },
});

export const deleteUser = operation({
  ...route,
  method: 'DELETE',
  summary: 'Delete a user with their grants, links and sign-ins',
  run: async ({ access, actor }, params) => void (await access.DeleteUser({ actor, ...params })),
});

export const signOutEverywhere = operation({
  ...route,
  method: 'DELETE',
  path: '/users/{name}/sessions',
  summary: 'End every sign-in of a user',
  run: async ({ access, actor }, params) => void (await access.SignOutEverywhere({ actor, ...params })),
});
