// Each folder of test/fixtures/cases is a small library of a kind that families really have, and
// expected.json holds its right answer. Its `photos` are those of each album in turn, by the albums' paths.
// `takenAt` and `date` give the start of the right value.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { packageFile } from '../../services/platform/package-files.js';
import { download } from '../support/downloads.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { FFMPEG, S3 } from '../support/servers/programs.js';
import { startS3 } from '../support/servers/s3.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';

const ROOT = packageFile('test/fixtures/cases');
const CASES = Object.entries(JSON.parse(readFileSync(join(ROOT, 'expected.json'), 'utf8')));
/** More than all the libraries have files, so that every id that a file may have got is tried. */
const LAST_ID = 120;

function filesOf(name) {
  const entries = readdirSync(join(ROOT, name), { recursive: true, withFileTypes: true });
  const paths = entries.flatMap((entry) => (entry.isFile() ? join(entry.parentPath, entry.name) : []));
  return Object.fromEntries(paths.map((path) => [relative(ROOT, path), readFileSync(path)]));
}

const startingWith = (start) => expect.stringMatching(`^${start}`);
const sortedBy = (field, items) => items.toSorted((a, b) => a[field].localeCompare(b[field]));

const photoLike = ({ filename, takenAt, caption, aspect, plays }) => ({
  filename,
  ...(takenAt && { takenAt: startingWith(takenAt) }),
  ...(caption && { caption }),
  ...(aspect && { aspect: expect.closeTo(aspect, 1) }),
  ...(plays && { kind: 'video' }),
});

/** The libraries are folders of one gallery, and their settings do not contradict each other. */
function caseTests(openStorage) {
  let storage, gallery, stranger, report;

  async function listsOf(name) {
    const { albums: all } = await gallery.admin.api('GET', '/albums?pageSize=1000');
    const pathOf = ({ id }) => relative(name, all.find((album) => album.id === id).path);
    const albums = (await stranger.api('GET', '/albums?pageSize=1000')).albums
      .map((album) => ({ ...album, path: pathOf(album) }))
      .filter(({ path }) => !path.startsWith('..'));
    const pages = await Promise.all(
      sortedBy('path', albums).map(({ id }) => stranger.api('GET', `/albums/${id}/photos`)),
    );
    const photos = pages.flatMap((page) => page.photos);
    return { albums, photos: photos.map((photo) => ({ ...photo, aspect: photo.width / photo.height })) };
  }

  beforeAll(async () => {
    storage = await openStorage();
    for (const [name] of CASES) await storage.library.put(filesOf(name));
    const env = Object.assign({ ...storage.settings }, ...CASES.map(([, { settings }]) => settings));
    gallery = await startStandalone({ env });
    report = await gallery.scan();
    stranger = gallery.stranger();
    for (const { id } of (await gallery.admin.api('GET', '/albums?pageSize=1000')).albums)
      await gallery.admin.api('PUT', `/albums/${id}/policy`, { public: true });
  }, 300_000);
  afterAll(async () => {
    await gallery?.stop();
    await storage?.stop();
  });

  test.each(CASES.filter(([, { photos }]) => photos))('%s lists its photos', async (name, expected) => {
    const arrange = (photos) => (expected.anyOrder ? sortedBy('filename', photos) : photos);
    expect(arrange((await listsOf(name)).photos)).toMatchObject(arrange(expected.photos).map(photoLike));
  });

  test.each(CASES.filter(([, { albums }]) => albums))('%s lists its albums', async (name, expected) => {
    const arrange = (albums) => (expected.albumOrder ? albums : sortedBy('path', albums));
    expect(arrange((await listsOf(name)).albums)).toMatchObject(
      arrange(expected.albums).map(({ date, ...album }) => ({
        ...album,
        ...(date && { date: startingWith(date) }),
      })),
    );
  });

  test("the report says that an app's library was skipped, and how to export it", () => {
    const advice = expect.stringMatching(/was skipped.*Export/);
    expect(report.problems).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ path: 'Photos Library.photoslibrary', message: advice }),
        expect.objectContaining({ path: 'Catalog Previews.lrdata', message: advice }),
      ]),
    );
  });

  describeWith([FFMPEG], 'with ffmpeg', () => {
    const playing = CASES.flatMap(([name, { photos = [] }]) =>
      photos.flatMap(({ filename, plays }) => (plays ? [[name, filename]] : [])),
    );
    test.each(playing)('%s/%s plays', async (name, filename) => {
      const { id } = (await listsOf(name)).photos.find((photo) => photo.filename === filename);
      const { headers, body } = await until('the video', async () => {
        const answer = await download(stranger, `/video/${id}/`);
        return answer.status === 200 && answer;
      });
      expect([headers['content-type'], body.toString('latin1', 4, 8)]).toEqual(['video/mp4', 'ftyp']);
    });
  });

  test('hiding every listed photo leaves no file open', async () => {
    const { albums, photos } = await listsOf('');
    const openIds = async () => {
      const ids = Array.from({ length: LAST_ID }, (_, index) => index + 1);
      const statuses = await Promise.all(ids.map((id) => stranger.status(`/original/${id}/`)));
      return ids.filter((_, index) => statuses[index] !== 404);
    };
    expect(await openIds()).toEqual(expect.arrayContaining(photos.map(({ id }) => id)));
    for (const { id } of photos) await gallery.admin.api('PUT', `/photos/${id}/policy`, {});
    expect(await openIds()).toEqual([]);
    for (const { id } of albums) expect(await stranger.status(`/export/${id}/`)).toBe(404);
  });
}

describe('in a folder', () => {
  caseTests(() => {
    const library = folderLibrary(temporaryFolder());
    const settings = { GALLERY_PHOTO_STORAGE: library.root };
    return { library, settings, stop: () => removeFolder(library.root) };
  });
});

describeWith([S3], 'in a bucket', () => {
  caseTests(async () => {
    const s3 = await startS3();
    return { library: s3.library(), settings: s3.settings, stop: s3.stop };
  });
});
