// The decisions that format 2 added: on collections, on the location, and what waits for review.
import { shotFiles } from '../support/shots.js';

export const treePhotos = () =>
  shotFiles({ 'Kids/Emma/e.jpg': 1, 'Kids/Secret/Doctor/f.jpg': 2, 'Kids/Later/g.jpg': 3 });

const opened = async (gallery, token) => {
  const visitor = gallery.stranger();
  await visitor.post(`/link/${token}`);
  return visitor;
};

export async function decideOnTree(gallery) {
  const { admin, library } = gallery;
  const { collections } = await admin.api('GET', '/collections');
  const [kids, secret] = ['Kids', 'Kids/Secret'].map(
    (path) => collections.find((each) => each.path === path).id,
  );
  await admin.api('PUT', `/collections/${kids}/policy`, {
    users: ['former'],
    location: 'shown',
    review: true,
  });
  await admin.api('PUT', `/collections/${secret}/policy`, {});
  await admin.api('PATCH', `/collections/${kids}`, { name: 'The children' });
  const share = await admin.api('POST', '/shares', { collections: [kids], location: 'hidden' });
  await library.move('Kids/Later', 'Kids/Secret/Later');
  await gallery.scan();
  await library.move('Kids/Secret/Later', 'Kids/Later');
  await gallery.scan();
  return { kids, emma: (await gallery.album('Kids/Emma')).id, share: share.url.split('/').at(-1) };
}

export async function expectTreeDecisions(gallery, { kids, emma, share }) {
  const holder = await opened(gallery, share);
  expect((await holder.api('GET', '/collections')).collections).toMatchObject([
    { id: kids, name: 'The children', albumCount: 1 },
  ]);
  expect((await holder.api('GET', `/albums/${emma}`)).collectionId).toBe(kids);
  expect((await gallery.admin.api('GET', `/collections/${kids}`)).policy).toMatchObject({
    location: 'shown',
    review: true,
  });
  expect((await gallery.admin.api('GET', '/shares')).shares).toContainEqual(
    expect.objectContaining({ collections: [kids], location: 'hidden' }),
  );
  expect((await gallery.admin.api('GET', '/review')).items).toMatchObject([{ reason: 'folderMoved' }]);
}
