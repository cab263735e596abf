import { z } from 'zod';
import type { Group } from '../../../generated/access.js';
import { matcher } from '../../../platform/text.js';
import { permissionNames } from '../../view/permissions.js';
import { found } from '../context.js';
import { count, name, names, pageOf, paging, permissions, permissionValues, search } from '../fields.js';
import { operation } from '../operation.js';

export const groupAnswer = z.object({ name: z.string(), permissions, members: z.array(z.string()) });

export type GroupAnswer = z.infer<typeof groupAnswer>;

export function describeGroup(group: Group): GroupAnswer {
  return { name: group.name, permissions: permissionNames(group.permissions), members: group.members };
}

const route = { path: '/groups/{name}', permission: 'admin', params: { name } } as const;

export const listGroups = operation({
  method: 'GET',
  path: '/groups',
  permission: 'admin',
  summary: 'The groups, by name',
  query: { ...search, ...paging },
  answer: z.object({ groups: z.array(groupAnswer), total: count }),
  async run({ access }, query) {
    const matches = matcher(query.q);
    const matching = (await access.ListGroups({})).groups.filter((group) => matches(group.name));
    return { groups: pageOf(matching, query).map(describeGroup), total: matching.length };
  },
});

export const getGroup = operation({
  ...route,
  method: 'GET',
  summary: 'One group',
  answer: groupAnswer,
  async run({ access }, params) {
    const { groups } = await access.ListGroups({});
    return describeGroup(found(groups.find((group) => group.name === params.name)));
  },
});

export const putGroup = operation({
  ...route,
  method: 'PUT',
  summary: 'Make or change a group. A field left out stays as it is',
  body: {
    permissions: permissions.optional(),
    members: names.optional(),
    createOnly: z.boolean().optional().describe('Answer 409 if the group exists.'),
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
  ...route,
  method: 'DELETE',
  summary: 'Delete a group with its grants',
  run: async ({ access, actor }, params) => void (await access.DeleteGroup({ actor, ...params })),
});
