import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { debianProgram } from '../support/servers/programs.js';
import { describeWith } from '../support/servers/describe-with.js';
import { linkedIds } from '../support/myks.js';
import { jpeg } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

const ALBUMS = ['Amber', 'Birch', 'Coral', 'Delta'];
const PER_ALBUM = 3;
const USERS = ['first', 'second', 'third'];
const GROUPS = ['family', 'friends'];

// The rules once more, as plainly as they can be put. A viewer is { name, groups, everything, shares }.

const names = (policy, viewer) =>
  policy.users.includes(viewer.name) || policy.groups.some((group) => viewer.groups.includes(group));
const allows = (policy, viewer) => Boolean(policy) && (policy.public || names(policy, viewer));
const sharesOf = (album, viewer) => viewer.shares.filter((share) => share.albums.includes(album.index));
const opens = (album, viewer) =>
  viewer.everything || allows(album.policy, viewer) || sharesOf(album, viewer).length > 0;

/** The policies and links through which a viewer has a photo. */
function grants(photo, album, viewer) {
  if (viewer.everything) return [{ download: true }];
  if (photo.policy) return allows(photo.policy, viewer) ? [photo.policy] : [];
  if (album.policy && !album.policy.inherit) return [];
  return [...(allows(album.policy, viewer) ? [album.policy] : []), ...sharesOf(album, viewer)];
}
const sees = (photo, album, viewer) => grants(photo, album, viewer).length > 0;
const downloads = (photo, album, viewer) => grants(photo, album, viewer).some((grant) => grant.download);

function listed(album, viewer) {
  if (!viewer.name || viewer.everything) return opens(album, viewer);
  return Boolean(album.policy && names(album.policy, viewer)) || sharesOf(album, viewer).length > 0;
}

const mostly = fc.nat(3).map((n) => n > 0);
const rarely = mostly.map((is) => !is);
const policyFields = {
  public: rarely,
  users: fc.subarray(USERS),
  groups: fc.subarray(GROUPS),
  download: mostly,
};
const exactly = (count, each) => fc.array(each, { minLength: count, maxLength: count });
const decisions = fc.record({
  albumPolicies: exactly(
    ALBUMS.length,
    fc.option(fc.record({ ...policyFields, inherit: mostly }), { freq: 4 }),
  ),
  photoPolicies: exactly(ALBUMS.length * PER_ALBUM, fc.option(fc.record(policyFields), { freq: 2 })),
  covers: exactly(ALBUMS.length, fc.nat(PER_ALBUM - 1)),
  users: exactly(
    USERS.length,
    fc.record({ groups: fc.subarray(GROUPS), view: fc.nat(9), opensShare: rarely }),
  ),
  shares: exactly(
    2,
    fc.record({ albums: fc.subarray([...ALBUMS.keys()], { minLength: 1 }), download: fc.boolean() }),
  ),
});

const PHOTO_ROUTES = 'photo|original|video|resized/\\w+';
const idsOf = (items) => items.map(({ id }) => id);

describeWith([debianProgram('unzip')], 'every way into the gallery', () => {
  let gallery;
  const library = [];

  beforeAll(async () => {
    const files = {};
    const folders = ALBUMS.map((name, index) => `${2020 - index}-06-01 ${name}`);
    for (const [index, folder] of folders.entries()) {
      for (let n = 0; n < PER_ALBUM; n++)
        files[`${folder}/file${index}x${n}.jpg`] = await jpeg({ caption: `sunny caption${index}x${n}` });
    }
    gallery = await startStandalone({ files });
    await gallery.scan();
    for (const [index, folder] of folders.entries()) {
      const album = await gallery.album(folder);
      library.push({ ...album, index, year: 2020 - index, photos: Object.values(album.photos) });
    }
    for (const group of GROUPS) await gallery.admin.api('PUT', `/groups/${group}`, {});
  });
  afterAll(() => gallery?.stop());

  /** Makes the decisions through the API, and gives the albums and viewers that the rules above take. */
  async function decide({ albumPolicies, photoPolicies, covers, users, shares }) {
    const { admin } = gallery;
    const links = [];
    for (const share of shares) {
      links.push({
        ...share,
        ...(await admin.api('POST', '/shares', {
          ...share,
          albums: share.albums.map((index) => library[index].id),
        })),
      });
    }
    const nobody = { groups: [], everything: false, shares: [] };
    const viewers = [
      { ...nobody, visitor: gallery.stranger() },
      { ...nobody, visitor: gallery.stranger(), shares: [links[0]] },
      { ...nobody, visitor: gallery.stranger(), shares: links },
    ];
    for (const [index, { groups, view, opensShare }] of users.entries()) {
      const everything = view === 5;
      const visitor = await gallery.signIn(USERS[index], { groups, permissions: everything ? ['view'] : [] });
      viewers.push({ name: USERS[index], groups, everything, visitor, shares: opensShare ? [links[1]] : [] });
    }
    for (const viewer of viewers) for (const { url } of viewer.shares) await viewer.visitor.post(url);

    const setPolicy = (path, policy) =>
      admin.api(policy ? 'PUT' : 'DELETE', `${path}/policy`, policy ?? undefined);
    const albums = library.map((album) => ({
      ...album,
      policy: albumPolicies[album.index],
      photos: album.photos.map((photo, n) => ({
        ...photo,
        policy: photoPolicies[album.index * PER_ALBUM + n],
      })),
    }));
    for (const album of albums) {
      await setPolicy(`/albums/${album.id}`, album.policy);
      await admin.api('PATCH', `/albums/${album.id}`, { coverPhotoId: album.photos[covers[album.index]].id });
      for (const photo of album.photos) await setPolicy(`/photos/${photo.id}`, photo.policy);
    }
    return { albums, viewers, links };
  }

  async function archived(response) {
    const file = join(gallery.data, '..', 'download.zip');
    writeFileSync(file, Buffer.from(await response.arrayBuffer()));
    return response.status === 200
      ? execFileSync('unzip', ['-Z1', file], { encoding: 'utf8' }).match(/[^/\n]+\.jpg$/gm)
      : response.status;
  }

  async function checkViewer(albums, viewer) {
    const { visitor } = viewer;
    const open = albums.filter((album) => opens(album, viewer));
    const visible = (album) => album.photos.filter((photo) => sees(photo, album, viewer));
    const secrets = albums.flatMap((album) => [
      ...(opens(album, viewer) ? [] : [album.name, `/album/${album.id}/`, `/year/${album.year}/`]),
      ...album.photos
        .filter((photo) => !sees(photo, album, viewer))
        .flatMap(({ filename, caption }) => [filename, caption]),
    ]);
    /** A page that opens, and tells of nothing that is not this viewer's. */
    const page = async (path) => {
      const response = await visitor.request(path);
      const html = await response.text();
      expect([path, response.status]).toEqual([path, 200]);
      expect([path, secrets.filter((secret) => html.includes(secret))]).toEqual([path, []]);
      expect(idsOf(albums.flatMap(visible))).toEqual(expect.arrayContaining(linkedIds(html, PHOTO_ROUTES)));
      return html;
    };

    const { albums: answered, total } = await visitor.api('GET', '/albums');
    expect(answered.map(({ id, photoCount }) => [id, photoCount])).toEqual(
      open.map((album) => [album.id, visible(album).length]),
    );
    expect(total).toBe(open.length);
    const own = albums.filter((album) => listed(album, viewer));
    const index = linkedIds(await page('/?hide_public'), 'album');
    if (own.length > 0) expect(index).toEqual(idsOf(own));
    const withPublic = await page('/?show_public');
    expect(linkedIds(withPublic, 'album')).toEqual(idsOf(open));
    expect(linkedIds(withPublic, PHOTO_ROUTES).sort()).toEqual(idsOf(open.flatMap(visible)).sort());
    expect(linkedIds(await page('/?q=sunny'), 'photo')).toEqual(idsOf(open.flatMap(visible)));
    expect(idsOf((await visitor.api('GET', '/albums?q=sunny')).albums)).toEqual(
      idsOf(open.filter((album) => visible(album).length > 0)),
    );
    if (open.length > 0)
      expect((await visitor.request('/latest/')).headers.get('location')).toBe(`/album/${open[0].id}/`);

    for (const album of albums) {
      const archive = await archived(await visitor.request(`/export/${album.id}/`));
      if (opens(album, viewer)) {
        expect(linkedIds(await page(`/album/${album.id}/`), 'photo')).toEqual(idsOf(visible(album)));
        expect(linkedIds(await page(`/year/${album.year}/`), 'album')).toEqual([album.id]);
        expect(idsOf((await visitor.api('GET', `/albums/${album.id}/photos`)).photos)).toEqual(
          idsOf(visible(album)),
        );
        const files = album.photos
          .filter((photo) => downloads(photo, album, viewer))
          .map(({ filename }) => filename);
        expect(archive).toEqual(files.length > 0 ? files : 404);
      } else {
        const paths = [
          `/album/${album.id}/`,
          `/api/v1/albums/${album.id}`,
          `/api/v1/albums/${album.id}/photos`,
        ];
        expect([archive, ...(await Promise.all(paths.map((path) => visitor.status(path))))]).toEqual([
          404, 404, 404, 404,
        ]);
      }
      for (const photo of album.photos) {
        const seen = sees(photo, album, viewer);
        const paths = [`/resized/thumb/${photo.id}/`, `/api/v1/photos/${photo.id}`, `/original/${photo.id}/`];
        const statuses = await Promise.all(paths.map((path) => visitor.status(path)));
        expect([photo.filename, statuses]).toEqual([
          photo.filename,
          [seen, seen, downloads(photo, album, viewer)].map((is) => (is ? 200 : 404)),
        ]);
        if (!seen) expect(await visitor.status(`/photo/${photo.id}/`)).toBe(404);
        else if (opens(album, viewer)) await page(`/photo/${photo.id}/`);
        else expect(linkedIds(await page(`/photo/${photo.id}/`), PHOTO_ROUTES)).toEqual([photo.id]);
      }
    }
  }

  async function checkExplanations(albums, viewers) {
    const explained = async (path, has) => {
      const { audiences } = await gallery.admin.api('GET', `${path}/audiences`);
      const covers = (viewer) => (audience) =>
        audience.kind === 'public' ||
        (audience.kind === 'user' && audience.name === viewer.name) ||
        (audience.kind === 'group' && viewer.groups.includes(audience.name)) ||
        viewer.shares.some(({ id }) => id === audience.shareId);
      expect([path, viewers.map((viewer) => audiences.some(covers(viewer)))]).toEqual([
        path,
        viewers.map(has),
      ]);
    };
    for (const album of albums) {
      await explained(`/albums/${album.id}`, (viewer) => opens(album, viewer));
      for (const photo of album.photos)
        await explained(`/photos/${photo.id}`, (viewer) => sees(photo, album, viewer));
    }
  }

  test('agrees with a plain statement of the rules, whatever the owner decides', async () => {
    const agrees = fc.asyncProperty(decisions, async (decided) => {
      const { albums, viewers, links } = await decide(decided);
      for (const viewer of viewers) await checkViewer(albums, viewer);
      await checkExplanations(albums, viewers);
      for (const { id } of links) await gallery.admin.api('DELETE', `/shares/${id}`);
    });
    await fc.assert(agrees, {
      seed: Number(process.env.TEST_SEED ?? 1),
      numRuns: 8,
      endOnFailure: true,
      includeErrorInReport: true,
    });
  }, 300_000);
});
