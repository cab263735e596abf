import fc from 'fast-check';
import { startAccessReplica } from '../../test/support/access.js';
import { State } from './journal/state.js';
import { permissionsOf, THE_PUBLIC, withShareLinks } from './rules.js';
import { scopeOf } from './scope.js';

/** Applies a scope as the protos describe it. */
function reach(scope, albumId, photoId) {
  if (scope.everything) return 'original';
  const [id, visible, downloadable] = scope.ownPolicyPhotoIds.includes(photoId)
    ? [photoId, scope.visiblePhotoIds, scope.downloadablePhotoIds]
    : [albumId, scope.inheritedAlbumIds, scope.downloadableAlbumIds];
  if (downloadable.includes(id)) return 'original';
  return visible.includes(id) ? 'rendition' : 'nothing';
}

const opens = (scope, albumId) => scope.everything || scope.albumIds.includes(albumId);

describe('the rules, for album 1 and its photo 2', () => {
  const policy = (fields) => ({
    public: false,
    userIds: [],
    groupIds: [],
    download: true,
    inherit: true,
    ...fields,
  });
  const member = { ...THE_PUBLIC, userId: 7, groups: [{ id: 8, permissions: [] }] };
  const holding = (permission) => ({ ...member, permissions: [permission] });
  const inViewGroup = { ...member, groups: [{ id: 9, permissions: ['PERMISSION_VIEW'] }] };
  const shared = (who, ...downloads) =>
    withShareLinks(
      who,
      downloads.map((download) => ({ albumIds: [1], download })),
    );
  const holder = shared(THE_PUBLIC, true);
  const [open, named, nobody] = [{ public: true }, { userIds: [7] }, {}];

  // prettier-ignore
  test.each([
    // What it shows                               Viewer                       Album's policy                 Photo's Album     Photo
    ['1: no policy',                               member,                      null,                          null,   'closed', 'nothing'],
    ['2: an empty policy',                         member,                      nobody,                        null,   'closed', 'nothing'],
    ['2: by name',                                 member,                      named,                         null,   'listed', 'original'],
    ['2: by group',                                member,                      { groupIds: [8] },             null,   'listed', 'original'],
    ['2: others are named',                        member,                      { userIds: [8], groupIds: [7] }, null, 'closed', 'nothing'],
    ['3: a hidden photo',                          member,                      named,                         nobody, 'listed', 'nothing'],
    ['3: no inherit',                              member,                      { ...named, inherit: false },  null,   'listed', 'nothing'],
    ['4: a photo outside its album',               THE_PUBLIC,                  named,                         open,   'closed', 'original'],
    ['5: view',                                    holding('PERMISSION_VIEW'),  null,                          nobody, 'listed', 'original'],
    ['5: view, through a group',                   inViewGroup,                 null,                          nobody, 'listed', 'original'],
    ['5: admin',                                   holding('PERMISSION_ADMIN'), null,                          nobody, 'listed', 'original'],
    ['5: scan',                                    holding('PERMISSION_SCAN'),  null,                          null,   'closed', 'nothing'],
    ['6: only public',                             member,                      open,                          null,   'opens',  'original'],
    ['6: public and by name',                      member,                      { ...open, ...named },         null,   'listed', 'original'],
    ['7: no download',                             member,                      { ...named, download: false }, null,   'listed', 'rendition'],
    ["7: the photo's own download",                member,                      { ...named, download: false }, named,  'listed', 'original'],
    ['8: a link to an album with no policy',       holder,                      null,                          null,   'listed', 'original'],
    ['8: a link, and no inherit',                  holder,                      { inherit: false },            null,   'listed', 'nothing'],
    ['8: a link, and a private photo',             holder,                      named,                         named,  'listed', 'nothing'],
    ['8: a link, and a public photo',              holder,                      null, { ...open, download: false },    'listed', 'rendition'],
    ['8: a link without download',                 shared(THE_PUBLIC, false),   named,                         null,   'listed', 'rendition'],
    ['8: a link with download',                    holder,                      { download: false },           null,   'listed', 'original'],
    ['8: two links',                               shared(THE_PUBLIC, true, false), null,                      null,   'listed', 'original'],
    ['8: a link takes nothing from a sign-in',     shared(member, false),       null,                          named,  'listed', 'original'],
  ])('%s', (_title, who, onAlbum, onPhoto, album, photo) => {
    const state = new State();
    if (onAlbum) state.policies.TARGET_ALBUM.set(1, policy(onAlbum));
    if (onPhoto) state.policies.TARGET_PHOTO.set(2, policy(onPhoto));
    const scope = scopeOf(who, state);
    const listed = scope.everything || scope.personalAlbumIds.includes(1);
    expect([listed ? 'listed' : opens(scope, 1) ? 'opens' : 'closed', reach(scope, 1, 2)]).toEqual([album, photo]);
  });

  test('5: admin comes with view and scan', () => {
    expect(permissionsOf(holding('PERMISSION_ADMIN'))).toEqual([
      'PERMISSION_VIEW',
      'PERMISSION_SCAN',
      'PERMISSION_ADMIN',
    ]);
  });
});

describe('in any gallery', () => {
  const [USERS, GROUPS, ALBUMS] = [
    ['first', 'second', 'third'],
    ['family', 'friends'],
    [1, 2, 3],
  ];
  const PHOTOS = [11, 12, 21, 22, 31, 32];
  const albumOf = (photoId) => Math.floor(photoId / 10);
  const each = (keys, value) => fc.record(Object.fromEntries(keys.map((key) => [key, value])));
  const [yesOrNo, users, groups] = [fc.boolean(), fc.subarray(USERS), fc.subarray(GROUPS)];
  const policy = fc.option(
    fc.record({ public: yesOrNo, users, groups, download: yesOrNo, inherit: yesOrNo }),
    { freq: 2 },
  );
  const permissions = fc.constantFrom(
    [],
    [],
    [],
    [],
    ['PERMISSION_SCAN'],
    ['PERMISSION_VIEW'],
    ['PERMISSION_ADMIN'],
  );
  const galleries = fc.record({
    groups: each(GROUPS, permissions),
    users: each(USERS, fc.record({ groups, permissions })),
    albums: each(ALBUMS, policy),
    photos: each(PHOTOS, policy),
    share: fc.record({ albumIds: fc.subarray(ALBUMS, { minLength: 1 }), download: yesOrNo }),
  });

  /** The rules once more, as plainly as they can be put. */
  function plainly(gallery, { user, group, shareId }) {
    const inGroups = user ? gallery.users[user].groups : group ? [group] : [];
    const held = [gallery.users[user]?.permissions, inGroups.map((name) => gallery.groups[name])].flat(2);
    const seesAll = held.includes('PERMISSION_VIEW') || held.includes('PERMISSION_ADMIN');
    const allows = (it) =>
      Boolean(it?.public || it?.users.includes(user) || it?.groups.some((name) => inGroups.includes(name)));
    const linked = (albumId) => Boolean(shareId) && gallery.share.albumIds.includes(albumId);
    const photos = PHOTOS.map((id) => {
      const [own, album] = [gallery.photos[id], gallery.albums[albumOf(id)]];
      if (seesAll) return 'original';
      if (!own && album && !album.inherit) return 'nothing';
      const ways = [
        allows(own ?? album) && (own ?? album),
        !own && linked(albumOf(id)) && gallery.share,
      ].filter(Boolean);
      return ways.some((way) => way.download) ? 'original' : ways.length > 0 ? 'rendition' : 'nothing';
    });
    return { albums: ALBUMS.map((id) => seesAll || allows(gallery.albums[id]) || linked(id)), photos };
  }

  let replica;
  beforeAll(async () => (replica = await startAccessReplica()));
  afterAll(() => replica.stop());

  /** Gives the id of the gallery's share link. */
  async function build(gallery) {
    const { admin } = replica;
    for (const name of GROUPS) await admin.PutGroup({ name, permissions: { values: gallery.groups[name] } });
    for (const [name, user] of Object.entries(gallery.users)) {
      await admin.PutUser({
        name,
        groups: { values: user.groups },
        permissions: { values: user.permissions },
      });
    }
    for (const id of ALBUMS)
      await admin.SetPolicy({ target: 'TARGET_ALBUM', ids: [id], policy: gallery.albums[id] });
    for (const id of PHOTOS)
      await admin.SetPolicy({ target: 'TARGET_PHOTO', ids: [id], policy: gallery.photos[id] });
    for (const { id } of (await admin.ListShareLinks({})).links) await admin.RevokeShareLink({ id });
    return (await admin.CreateShareLink(gallery.share)).link.id;
  }

  test('scopes, explanations and exposed photos agree with a plain statement of the rules', async () => {
    const { access, admin } = replica;
    const property = fc.asyncProperty(galleries, async (gallery) => {
      const shareId = await build(gallery);
      const onAlbums = await Promise.all(ALBUMS.map((albumId) => admin.Explain({ albumId })));
      const onPhotos = await Promise.all(
        PHOTOS.map((photoId) => admin.Explain({ albumId: albumOf(photoId), photoId })),
      );
      const exposed = new Set();

      for (const viewAs of [
        {},
        { shareId },
        ...USERS.map((user) => ({ user })),
        ...GROUPS.map((group) => ({ group })),
      ]) {
        const expected = plainly(gallery, viewAs);
        const { scope } = await access.Resolve({ apiToken: true, viewAs });
        expect({
          albums: ALBUMS.map((id) => opens(scope, id)),
          photos: PHOTOS.map((id) => reach(scope, albumOf(id), id)),
        }).toEqual(expected);

        const told = ({ audiences }) =>
          audiences.filter(({ subject }) => subject[subject.who] === viewAs[subject.who]);
        expect({
          albums: onAlbums.map((answer) => told(answer).length > 0),
          photos: onPhotos
            .map(told)
            .map((rows) =>
              rows.some((row) => row.download) ? 'original' : rows[0] ? 'rendition' : 'nothing',
            ),
        }).toEqual(expected);

        for (const [index, id] of PHOTOS.entries()) {
          if (expected.photos[index] !== 'nothing' && !expected.albums[albumOf(id) - 1]) exposed.add(id);
        }
      }
      const { photoIds } = await admin.ListExposedPhotos({ photoIds: PHOTOS, albumIds: PHOTOS.map(albumOf) });
      expect(new Set(photoIds)).toEqual(exposed);
    });
    await fc.assert(property, { seed: 20_230_131, numRuns: 40 });
  });
});
