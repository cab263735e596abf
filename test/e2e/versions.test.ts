import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { contentVersionOf } from '../../services/media/originals.js';
import { digest, digests, download, unzip } from '../support/downloads.js';
import { xmp } from '../support/media/containers.js';
import { motionClip, motionPhoto } from '../support/media/live-photos.js';
import { colourAt, cornersOf, distance, TURNED_CLOCKWISE, turnedPngs } from '../support/media/pixels.js';
import { jpeg } from '../support/pictures.js';
import { describeWith } from '../support/servers/describe-with.js';
import { debianProgram, FFMPEG } from '../support/servers/programs.js';
import { startStandalone } from '../support/standalone.js';

const RED = [255, 0, 0];
const BLUE = [0, 0, 255];

describeWith([FFMPEG, debianProgram('unzip')], 'versions of one shot', () => {
  let gallery, relative;
  let shots = 0;
  beforeAll(async () => {
    gallery = await startStandalone();
    relative = await gallery.signIn('relative');
  });
  afterAll(() => gallery?.stop());

  /** Scans a new folder, and shares its album with the relative. */
  async function share(folder, files) {
    const keyed = Object.entries(files).map(([name, bytes]) => [`${folder}/${name}`, bytes]);
    await gallery.library.put(Object.fromEntries(keyed));
    await gallery.scan();
    const album = await gallery.album(folder);
    await gallery.admin.api('PUT', `/albums/${album.id}/policy`, { users: ['relative'], download: true });
    return album;
  }

  /** A red original and its blue edit. */
  function pair() {
    const takenAt = `2023-06-${10 + (shots += 1)}T09:30:00`;
    return Promise.all(['red', 'blue'].map((colour) => jpeg({ colour, takenAt })));
  }

  async function expectColour(visitor, path, colour) {
    expect(distance(await colourAt((await download(visitor, path)).body), colour)).toBeLessThan(20);
  }

  /** Restores a backup of the gallery, whose photo records `change` may alter. The command ends with a scan. */
  async function restoreBackup(change = (photo) => photo) {
    const file = join(gallery.data, `${(shots += 1)}.backup`);
    expect((await gallery.cli(['backup', file])).status).toBe(0);
    const pages = gunzipSync(readFileSync(file))
      .toString()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const changed = pages.map((page) => (page.photos ? { photos: page.photos.map(change) } : page));
    writeFileSync(file, gzipSync(changed.map((page) => `${JSON.stringify(page)}\n`).join('')));
    expect((await gallery.cli(['restore', file, '--replace'])).status).toBe(0);
    return file;
  }

  test('admins reach every version, and nobody else does', async () => {
    const [original, edit] = await pair();
    const album = await share('Reach', { 'IMG_0001.jpg': original, 'IMG_E0001.jpg': edit });
    const { id, versions } = album.photos['IMG_E0001.jpg'];
    expect(versions).toMatchObject([
      { filename: 'IMG_E0001.jpg', role: 'edit', shown: true },
      { filename: 'IMG_0001.jpg', role: 'original', shown: false },
    ]);
    const { thumbnailUrl, originalUrl } = versions[1];
    await expectColour(gallery.admin, thumbnailUrl, RED);
    const file = await download(gallery.admin, originalUrl);
    expect([digest(file.body), file.headers['content-disposition']]).toEqual([
      digest(original),
      expect.stringContaining('IMG_0001.jpg'),
    ]);

    const viewer = await gallery.signIn('viewer', { permissions: ['view'] });
    const pretending = await gallery.signIn('owner', { permissions: ['admin'] });
    await pretending.api('PUT', '/viewer/as', { subject: 'user:relative' });
    for (const visitor of [relative, viewer, pretending]) {
      for (const path of [thumbnailUrl, originalUrl, `/video/${id}/versions/${versions[1].id}/`])
        expect(await visitor.status(path)).toBe(404);
      await expectColour(visitor, `/resized/thumb/${id}/?v=${versions[1].id}`, BLUE);
      expect(await visitor.text(`/api/v1/photos/${id}`)).not.toContain('IMG_0001');
    }
    expect(await gallery.admin.status(`/original/${id}/versions/${'0'.repeat(32)}/`)).toBe(404);
    expect(
      (await gallery.admin.call('PUT', `/photos/${id}/version`, { version: '0'.repeat(32) })).status,
    ).toBe(404);
  });

  test('the chosen version is all that visitors get, after scans, renames and a restore', async () => {
    const [original, edit] = await pair();
    const album = await share('Choice', { 'IMG_0002.jpg': original, 'IMG_E0002.jpg': edit });
    const { id, versions } = album.photos['IMG_E0002.jpg'];
    async function expectOriginalAs(name) {
      await expectColour(relative, `/resized/thumb/${id}/`, RED);
      expect(digest((await download(relative, `/original/${id}/`)).body)).toBe(digest(original));
      const archive = await download(relative, `/export/${album.id}/`);
      expect(digests(unzip(archive.body))).toEqual(digests({ [name]: original }));
    }
    await expectColour(relative, `/resized/thumb/${id}/`, BLUE);
    await download(relative, `/export/${album.id}/`);
    await gallery.admin.api('PUT', `/photos/${id}/version`, { version: versions[1].id });
    await expectOriginalAs('IMG_0002.jpg');
    await gallery.scan({ full: true });
    await expectOriginalAs('IMG_0002.jpg');

    await gallery.library.move('Choice/IMG_0002.jpg', 'Choice/beach.jpg');
    await gallery.library.move('Choice/IMG_E0002.jpg', 'Choice/beach-edited.jpg');
    await gallery.library.move('Choice', 'Chosen');
    await gallery.scan();
    await expectOriginalAs('beach.jpg');

    const backup = await restoreBackup();
    await expectOriginalAs('beach.jpg');
    expect((await gallery.cli(['restore', backup])).output).toContain('Versions or clips have been chosen');
  });

  test('the id of a photo that became a version leads to its shot, for those who see the shot', async () => {
    const [original, edit] = await pair();
    const album = await share('Former', { 'IMG_0003.jpg': original, 'other.jpg': edit });
    await gallery.library.move('Former/other.jpg', 'Former/IMG_E0003.jpg');
    await gallery.scan();
    const [{ id }] = Object.values((await gallery.album('Former')).photos);
    const former = Object.values(album.photos).find((photo) => photo.id !== id).id;

    expect((await relative.request(`/photo/${former}/`)).headers.get('location')).toBe(`/photo/${id}/`);
    expect((await relative.api('GET', `/photos/${former}`)).id).toBe(id);
    await expectColour(relative, `/resized/thumb/${former}/`, BLUE);
    expect(digest((await download(relative, `/original/${former}/`)).body)).toBe(digest(edit));
    const archive = await download(relative, `/export/${album.id}/?photo=${former}`);
    expect(Object.keys(unzip(archive.body))).toEqual(['IMG_E0003.jpg']);
    expect(await gallery.admin.text(`/admin/photos/${former}/`)).toContain('IMG_E0003.jpg');

    await gallery.admin.api('PUT', `/photos/${id}/hidden`);
    const paths = [
      `/photo/${former}/`,
      `/resized/thumb/${former}/`,
      `/original/${former}/`,
      `/api/v1/photos/${former}`,
    ];
    for (const visitor of [relative, gallery.stranger()]) {
      for (const path of paths)
        expect(await visitor.status(path)).toBe(await visitor.status(path.replace(/\d+(\/?)$/, '99999$1')));
    }
    for (const path of paths) expect(await relative.status(path)).toBe(404);
  });

  test('a clip plays for those who see its photo, without its position, unless the photo is an edit', async () => {
    const [original, edit] = await pair();
    const [otherOriginal, otherEdit] = await pair();
    const { photos } = await share('Clips', {
      'IMG_0004.jpg': await jpeg(),
      'IMG_0004.mov': await motionClip('mov'),
      'MVIMG_0005.jpg': motionPhoto(await jpeg(), await motionClip('mp4')),
      'IMG_0006.jpg': original,
      'IMG_E0006.jpg': edit,
      'IMG_0006.mov': await motionClip('mov', 160),
      'IMG_0007.jpg': otherOriginal,
      'IMG_0007-edited.jpg': motionPhoto(otherEdit, await motionClip('mp4')),
    });
    const path = (name) => `/video/${photos[name].id}/`;
    for (const name of ['IMG_0004.jpg', 'MVIMG_0005.jpg']) {
      const { status, headers, body } = await download(relative, path(name));
      expect([status, headers['content-type']]).toEqual([200, 'video/mp4']);
      expect(['avc1', 'loci', '\xa9xyz', '48.8583'].map((text) => body.includes(text, 'latin1'))).toEqual([
        true,
        false,
        false,
        false,
      ]);
      expect(await gallery.stranger().status(path(name))).toBe(404);
    }
    for (const name of ['IMG_E0006.jpg', 'IMG_0007-edited.jpg']) {
      expect([await gallery.admin.status(path(name)), await relative.status(path(name))]).toEqual([200, 404]);
      expect(await relative.text(`/photo/${photos[name].id}/`)).not.toContain('data-clip');
    }

    const { id, versions } = photos['IMG_E0006.jpg'];
    const version = versions.find(({ filename }) => filename === 'IMG_0006.jpg').id;
    await gallery.admin.api('PUT', `/photos/${id}/version`, { version });
    expect(await relative.status(path('IMG_E0006.jpg'))).toBe(200);
  });

  test('after an upgrade, older clips wait for the owner, and a turned picture has new addresses', async () => {
    const { photos } = await share('Older', {
      'IMG_0008.jpg': await jpeg(),
      'IMG_0008.mov': await motionClip('mov', 128),
      'MVIMG_0009.jpg': motionPhoto(await jpeg(), await motionClip('mp4')),
      'turned.png': (await turnedPngs())['after the pixels'],
      'plain.jpg': await jpeg(),
    });
    // As the first release stored them.
    const cachedAs = {};
    await restoreBackup((photo) => {
      const { id, albumId, filename, original, media } = photo;
      if (!original.key.startsWith('Older/')) return photo;
      const { key, size, modifiedAt, storageVersion, fingerprint } = original;
      const contentVersion = contentVersionOf(fingerprint, storageVersion);
      cachedAs[filename] = `?v=${contentVersion.slice(0, 8)}`;
      return {
        ...{ id, albumId, filename, media: { kind: media.kind, contentType: media.contentType } },
        original: { key, size, modifiedAt, storageVersion, fingerprint, contentVersion },
      };
    });
    const pageOf = (name) => relative.text(`/photo/${photos[name].id}/`);
    expect(await pageOf('plain.jpg')).toContain(cachedAs['plain.jpg']);
    expect(await pageOf('turned.png')).not.toContain(cachedAs['turned.png']);
    expect(
      await cornersOf((await download(relative, `/resized/standard/${photos['turned.png'].id}/`)).body),
    ).toBe(TURNED_CLOCKWISE);

    const ids = ['IMG_0008.jpg', 'MVIMG_0009.jpg'].map((name) => photos[name].id);
    const statuses = (visitor) => Promise.all(ids.map((id) => visitor.status(`/video/${id}/`)));
    await gallery.library.move('Older', 'Older, renamed');
    await gallery.scan({ full: true });
    expect([await statuses(relative), await statuses(gallery.admin)]).toEqual([
      [404, 404],
      [200, 200],
    ]);

    await gallery.admin.api('PUT', `/photos/${ids[1]}/clip`, { shown: false });
    expect(await gallery.admin.api('POST', '/clips/show')).toEqual({ photos: 1 });
    expect(await statuses(relative)).toEqual([200, 404]);
    await gallery.library.move('Older, renamed', 'Older');
    await gallery.scan();
    expect(await statuses(relative)).toEqual([200, 404]);
  });

  test('the API and archive names say no more of a date than is known, and name the people', async () => {
    const people = `<e:PersonInImage xmlns:e="http://iptc.org/std/Iptc4xmpExt/2008-02-29/"><rdf:Bag><rdf:li>Ada</rdf:li></rdf:Bag></e:PersonInImage>`;
    const { id } = await share('1978 Summer', {
      'print.jpg': await jpeg(),
      'print.xmp': xmp(people, 'photoshop:DateCreated="1978"'),
    });
    expect(await relative.api('GET', `/albums/${id}`)).toMatchObject({
      datePrecision: 'year',
      endDate: null,
    });
    expect((await relative.api('GET', `/albums/${id}/photos`)).photos).toMatchObject([
      { takenAtPrecision: 'year', people: ['Ada'] },
    ]);
    expect((await download(relative, `/export/${id}/`)).headers['content-disposition']).toContain(
      '"1978 Summer.zip"',
    );
  });
});
