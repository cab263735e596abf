import fc from 'fast-check';

const USERS = ['first', 'second', 'third'];
const GROUPS = ['family', 'friends'];

const mostly = fc.nat(3).map((n) => n > 0);
const rarely = mostly.map((is) => !is);
const location = fc.constantFrom('hidden', 'files', 'shown');
const policyFields = {
  public: rarely,
  users: fc.subarray(USERS),
  groups: fc.subarray(GROUPS),
  download: mostly,
  location,
};
const folderPolicy = fc.record({ ...policyFields, inherit: fc.nat(5).map((n) => n > 0) });
const photoPolicy = fc.oneof({ arbitrary: fc.constant(null), weight: 2 }, fc.record(policyFields));
const oneForEach = (items, each) => fc.array(each, { minLength: items.length, maxLength: items.length });
const placesIn = (items) => fc.nat(items.length - 1);

/** What an owner may decide about a library. Folders and photos go by their places in its lists. */
export const decisionsAbout = ({ albums, collections, photos }) =>
  fc.record({
    collections: oneForEach(
      collections,
      fc.record({ policy: fc.option(folderPolicy, { freq: 3 }), cover: fc.nat(99) }),
    ),
    albums: oneForEach(
      albums,
      fc.record({ policy: fc.option(folderPolicy, { freq: 2 }), cover: fc.nat(99) }),
    ),
    photos: oneForEach(photos, fc.record({ policy: photoPolicy })),
    users: oneForEach(USERS, fc.record({ groups: fc.subarray(GROUPS), view: fc.nat(9), opensShare: rarely })),
    shares: oneForEach(
      ['first', 'second'],
      fc
        .record({
          albums: fc.uniqueArray(placesIn(albums), { maxLength: 2 }),
          collections: fc.uniqueArray(placesIn(collections), { maxLength: 2 }),
          download: fc.boolean(),
          location,
        })
        .filter((share) => share.albums.length + share.collections.length > 0),
    ),
  });

async function share({ admin }, library, wanted) {
  const [albums, collections] = ['albums', 'collections'].map((kind) =>
    wanted[kind].map((place) => library[kind][place]),
  );
  const { id, url } = await admin.api('POST', '/shares', {
    ...wanted,
    albums: albums.map((each) => each.id),
    collections: collections.map((each) => each.id),
  });
  return { ...wanted, id, url, folders: [...albums, ...collections] };
}

async function signInViewers(gallery, users, links) {
  const viewers = [[], [links[0]], links].map((shares) => ({
    ...{ groups: [], everything: false, shares },
    visitor: gallery.stranger(),
  }));
  for (const [index, { groups, view, opensShare }] of users.entries()) {
    const everything = view === 5;
    const visitor = await gallery.signIn(USERS[index], { groups, permissions: everything ? ['view'] : [] });
    viewers.push({ name: USERS[index], groups, everything, visitor, shares: opensShare ? [links[1]] : [] });
  }
  for (const viewer of viewers) for (const { url } of viewer.shares) await viewer.visitor.post(url);
  return viewers;
}

/** Makes the decisions through the API and notes them in the library. Gives the viewers and the links. */
export async function decide(gallery, library, decided) {
  const { admin } = gallery;
  for (const group of GROUPS) await admin.api('PUT', `/groups/${group}`, {});
  const links = [];
  for (const wanted of decided.shares) links.push(await share(gallery, library, wanted));
  const viewers = await signInViewers(gallery, decided.users, links);

  for (const kind of ['collections', 'albums', 'photos']) {
    for (const [place, { policy, cover }] of decided[kind].entries()) {
      const subject = Object.assign(library[kind][place], { policy });
      const path = `/${kind}/${subject.id}`;
      await admin.api(policy ? 'PUT' : 'DELETE', `${path}/policy`, policy ?? undefined);
      if (kind === 'photos') continue;
      const inside =
        subject.photos ??
        library.photos.filter(({ album }) => `${album.path}/`.startsWith(`${subject.path}/`));
      subject.cover = inside[cover % inside.length];
      await admin.api('PATCH', path, { coverPhotoId: subject.cover.id });
    }
  }
  return { viewers, links };
}
