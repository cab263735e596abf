import { z } from 'zod';
import type { ShareLink, SignInLink } from '../../../generated/access.js';
import { matcher } from '../../../platform/text.js';
import { gatewayError } from '../../error-codes.js';
import { found, linkUrl } from '../context.js';
import {
  count,
  expiry,
  id,
  idInPath,
  listOf,
  location,
  LOCATION_VALUES,
  locationName,
  moment,
  momentOrNull,
  name,
  numeric,
  pageOf,
  paging,
  search,
  text,
} from '../fields.js';
import { MAX_NAMES } from '../limits.js';
import { operation } from '../operation.js';

const life = z.object({ id, createdAt: moment, expiresAt: moment.nullable(), lastUsedAt: moment.nullable() });
const newLink = z.object({
  id,
  url: z.string().describe('Shown this once: only its hash is kept.'),
  expiresAt: moment.nullable(),
});
const signInLink = life.extend({
  singleUse: z.boolean(),
  mailed: z.boolean().describe('The gallery made it for a mail.'),
});
const shareLink = life.extend({
  label: z.string(),
  albums: z.array(id),
  collections: z.array(id),
  hasPassword: z.boolean(),
  download: z.boolean(),
  location,
});

export type LinkLife = z.infer<typeof life>;
export type NewLink = z.infer<typeof newLink>;
export type SignInLinkAnswer = z.infer<typeof signInLink>;
export type ShareLinkAnswer = z.infer<typeof shareLink>;

function lifeOf(link: SignInLink | ShareLink): LinkLife {
  return {
    id: link.id,
    createdAt: new Date(link.createdAt).toISOString(),
    expiresAt: momentOrNull(link.expiresAt),
    lastUsedAt: momentOrNull(link.lastUsedAt),
  };
}

export const listSignInLinks = operation({
  method: 'GET',
  path: '/users/{name}/links',
  permission: 'admin',
  summary: "A user's sign-in links that are not revoked, newest first",
  params: { name },
  query: paging,
  answer: z.object({
    links: z.array(signInLink),
    total: count,
    defaultDays: count.describe('The default life of a link.'),
  }),
  async run({ access }, input) {
    const { links, defaultDays } = await access.ListSignInLinks({ user: input.name });
    const page = pageOf(links, input).map((link) => ({
      ...lifeOf(link),
      singleUse: link.singleUse,
      mailed: link.mailed,
    }));
    return { links: page, total: links.length, defaultDays };
  },
});

export const createSignInLink = operation({
  method: 'POST',
  path: '/users/{name}/links',
  permission: 'admin',
  summary: 'Make a sign-in link',
  params: { name },
  body: {
    expiresAt: expiry.optional().describe('Null for never. Left out, the default life of a link.'),
    singleUse: z.boolean().default(false),
  },
  answer: newLink,
  async run(context, { name: user, ...options }) {
    const { link, token } = await context.access.CreateSignInLink({ actor: context.actor, user, ...options });
    const { id, expiresAt } = lifeOf(found(link));
    return { id, url: linkUrl(context, token), expiresAt };
  },
});

export const revokeSignInLink = operation({
  method: 'DELETE',
  path: '/links/{id}',
  permission: 'admin',
  summary: 'Revoke a sign-in link, and end the sign-ins that came from it',
  params: idInPath,
  run: async ({ access, actor }, params) => void (await access.RevokeSignInLink({ actor, ...params })),
});

export const listShareLinks = operation({
  method: 'GET',
  path: '/shares',
  permission: 'admin',
  summary:
    'The share links that are not revoked, newest first. A search looks at labels, and at the names of albums and collections',
  query: { ...search, album: numeric(id).optional(), collection: numeric(id).optional(), ...paging },
  answer: z.object({ shares: z.array(shareLink), total: count }),
  async run({ access, view }, query) {
    const matches = matcher(query.q);
    const links = (await access.ListShareLinks({})).links.filter(
      ({ label, albumIds, collectionIds }) =>
        (query.album === undefined || albumIds.includes(query.album)) &&
        (query.collection === undefined || collectionIds.includes(query.collection)) &&
        matches(
          label,
          ...albumIds.map((albumId) => view.album(albumId)?.name ?? ''),
          ...collectionIds.map((collectionId) => view.collection(collectionId)?.name ?? ''),
        ),
    );
    const shares = pageOf(links, query).map((link) => {
      const { label, albumIds: albums, collectionIds: collections, hasPassword, download } = link;
      return {
        ...lifeOf(link),
        label,
        albums,
        collections,
        hasPassword,
        download,
        location: locationName(link.location),
      };
    });
    return { shares, total: links.length };
  },
});

export const createShareLink = operation({
  method: 'POST',
  path: '/shares',
  permission: 'admin',
  summary: 'Make a share link for some albums and collections',
  body: {
    albums: listOf(id, MAX_NAMES).default([]),
    collections: listOf(id, MAX_NAMES).default([]).describe('It gives what follows these, now and later.'),
    expiresAt: expiry.optional().describe('Null or left out for never.'),
    password: text.nullish(),
    download: z.boolean().default(true),
    location: location.default('files'),
    label: text.default('').describe('A note of whom it is for, which only admins see.'),
  },
  answer: newLink,
  async run(context, { albums, collections, password, ...options }) {
    if (albums.length + collections.length === 0) throw gatewayError('no-album-chosen');
    const unknown = albums.find((albumId) => !context.view.album(albumId));
    if (unknown) throw gatewayError('album-unknown', { id: unknown });
    const absent = collections.find((collectionId) => !context.view.collection(collectionId));
    if (absent) throw gatewayError('collection-unknown', { id: absent });
    const { link, token } = await context.access.CreateShareLink({
      ...options,
      actor: context.actor,
      albumIds: [...new Set(albums)],
      collectionIds: [...new Set(collections)],
      location: LOCATION_VALUES[options.location],
      password: password ?? '',
    });
    const { id, expiresAt } = lifeOf(found(link));
    return { id, url: linkUrl(context, token), expiresAt };
  },
});

export const revokeShareLink = operation({
  method: 'DELETE',
  path: '/shares/{id}',
  permission: 'admin',
  summary: 'Revoke a share link, also for those who have opened it',
  params: idInPath,
  run: async ({ access, actor }, params) => void (await access.RevokeShareLink({ actor, ...params })),
});
