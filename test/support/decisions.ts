import { jpegs } from './pictures.js';

const DECIDED_KEYS = [
  '2020-05-01 Lake/a.jpg',
  '2020-05-01 Lake/hidden.jpg',
  '2021-06-02 Été/b.jpg',
  '2022-07-03 Gone/c.jpg',
  '2023-08-04 Public/d.jpg',
];

export const decidedPhotos = () => jpegs(DECIDED_KEYS);

/** Makes one decision of each kind in a gallery of DECIDED_KEYS, and gives the secrets that came of them. */
export async function decideEverything(gallery) {
  const { admin } = gallery;
  await gallery.scan();
  const [lake, summer, gone, open] = await Promise.all(
    ['2020-05-01 Lake', '2021-06-02 Été', '2022-07-03 Gone', '2023-08-04 Public'].map(gallery.album),
  );
  await admin.api('PUT', '/groups/family', {});
  await admin.api('PUT', '/users/relative', { email: 'relative@example.org', groups: ['family'] });
  await admin.api('PUT', '/users/former', { disabled: true, permissions: ['view'] });
  await admin.api('PUT', `/albums/${lake.id}/policy`, { public: true });
  await admin.api('PUT', `/albums/${lake.id}/policy`, { groups: ['family'], download: false });
  await admin.api('PUT', `/photos/${lake.photos['hidden.jpg'].id}/policy`, {});
  await admin.api('PUT', `/albums/${gone.id}/policy`, { users: ['relative'] });
  await admin.api('PUT', `/albums/${open.id}/policy`, { public: true });
  const edits = {
    name: 'By the lake',
    date: '2020-04-30',
    category: 'Trips',
    description: 'A cold swim',
    coverPhotoId: lake.photos['a.jpg'].id,
  };
  await admin.api('PATCH', `/albums/${lake.id}`, edits);
  await gallery.library.remove('2022-07-03 Gone');
  await gallery.scan();

  const tokenOf = ({ url }) => url.split('/').at(-1);
  const share = await admin.api('POST', '/shares', { albums: [summer.id], password: 'open sesame' });
  const revoked = await admin.api('POST', '/shares', { albums: [lake.id] });
  await admin.api('DELETE', `/shares/${revoked.id}`);
  const signInLink = await admin.api('POST', '/users/relative/links', { expiresAt: null });
  const relative = gallery.stranger();
  await relative.post(signInLink.url);
  return {
    ids: {
      lake: lake.id,
      summer: summer.id,
      gone: gone.id,
      open: open.id,
      shown: lake.photos['a.jpg'].id,
      hidden: lake.photos['hidden.jpg'].id,
    },
    share: tokenOf(share),
    revoked: tokenOf(revoked),
    signInLink: tokenOf(signInLink),
    session: relative.cookies.get('vitrine_session'),
  };
}

/** Checks that a gallery holds what `decideEverything` decided. It puts the folder that had gone back. */
export async function expectDecisions(gallery, files, { ids, share, revoked, signInLink }) {
  const albumsOf = async (visitor) => (await visitor.api('GET', '/albums')).albums.map(({ id }) => id);
  const opened = async (token, fields) => {
    const visitor = gallery.stranger();
    await visitor.post(`/link/${token}`, fields);
    return visitor;
  };
  await gallery.scan();
  const relative = await opened(signInLink);
  expect(await albumsOf(relative)).toEqual([ids.open, ids.lake]);
  expect(await relative.api('GET', `/albums/${ids.lake}`)).toMatchObject({
    name: 'By the lake',
    date: '2020-04-30',
    category: 'Trips',
    description: 'A cold swim',
    coverPhotoId: ids.shown,
    photoCount: 1,
  });
  const paths = [`/resized/thumb/${ids.shown}/`, `/original/${ids.shown}/`, `/resized/thumb/${ids.hidden}/`];
  expect(await Promise.all(paths.map((path) => relative.status(path)))).toEqual([200, 404, 404]);
  expect(await albumsOf(await opened(share, { password: 'open sesame' }))).toEqual([ids.open, ids.summer]);
  expect(await albumsOf(await opened(share, { password: 'wrong' }))).toEqual([ids.open]);
  expect(await albumsOf(await opened(revoked))).toEqual([ids.open]);
  expect(await gallery.admin.api('GET', '/users/former')).toMatchObject({
    disabled: true,
    permissions: ['view'],
  });
  const { entries } = await gallery.admin.api('GET', '/history');
  expect(
    entries.filter(({ action, target }) => action === 'setPolicy' && target !== 'collection'),
  ).toHaveLength(5);

  await gallery.library.put({ '2022-07-03 Gone/c.jpg': files['2022-07-03 Gone/c.jpg'] });
  await gallery.scan();
  expect((await gallery.album('2022-07-03 Gone')).id).toBe(ids.gone);
  const { audiences } = await gallery.admin.api('GET', `/albums/${ids.gone}/audiences`);
  expect(audiences).toContainEqual(expect.objectContaining({ name: 'relative' }));
}
