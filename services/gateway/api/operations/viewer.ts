import { z } from 'zod';
import { clearCookie, setCookie, VIEW_AS_COOKIE } from '../../http/cookies.js';
import { parseSubject } from '../../http/visits.js';
import { permissionNames } from '../../view/permissions.js';
import { found } from '../context.js';
import { permissions } from '../fields.js';
import { operation } from '../operation.js';

export const getViewer = operation({
  method: 'GET',
  path: '/viewer',
  permission: 'anyone',
  summary: 'Whom the gallery takes the caller for',
  answer: z.object({ user: z.string().nullable(), permissions, viewingAsAnother: z.boolean() }),
  run: ({ view: { viewer } }) => ({
    user: viewer.user || null,
    permissions: permissionNames(viewer.permissions),
    viewingAsAnother: viewer.viewingAs !== null,
  }),
});

export const startViewingAs = operation({
  method: 'PUT',
  path: '/viewer/as',
  permission: 'admin',
  summary: "Set the cookie with which a signed-in admin takes someone else's view, read-only",
  body: {
    subject: z
      .string()
      .regex(/^(public|(user|group|share):.{1,300})$/s, 'Expected public, user:NAME, group:NAME or share:ID'),
  },
  async run({ access, response, urls }, { subject }) {
    // An unknown subject would show the public's view under someone else's name.
    const { user, group, shareId } = parseSubject(subject);
    if (user) found((await access.ListUsers({})).users.find(({ name }) => name === user));
    if (group) found((await access.ListGroups({})).groups.find(({ name }) => name === group));
    if (shareId !== undefined)
      found((await access.ListShareLinks({})).links.find(({ id }) => id === shareId));
    setCookie(response, urls, VIEW_AS_COOKIE, subject);
  },
});

export const stopViewingAs = operation({
  method: 'DELETE',
  path: '/viewer/as',
  // The view taken may be that of someone with no permission at all.
  permission: 'anyone',
  summary: "Go back to one's own view",
  run: ({ response, urls }) => clearCookie(response, urls, VIEW_AS_COOKIE),
});
