import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { digest, download } from '../../support/downloads.js';
import { motionClip, motionPhoto } from '../../support/media/live-photos.js';
import { jpeg } from '../../support/pictures.js';
import { describeWith } from '../../support/servers/describe-with.js';
import { FFMPEG } from '../../support/servers/programs.js';
import archives from '../suites/archives.js';
import location from '../suites/location.js';
import serving from '../suites/serving.js';

/** Starts a gallery for the tests of this block, and declares those that every mode must pass. */
export function inEveryMode(start) {
  let gallery;
  beforeAll(async () => (gallery = await start()));
  afterAll(() => gallery?.stop());
  describe('serving', () => serving(() => gallery));
  describe('archives', () => archives(() => gallery));
  describe('location', () => location(() => gallery));
  motionClips(() => gallery);
  return () => gallery;
}

/** Names that only a folder can hold. */
export function awkwardFileNames(gallery) {
  test('serves files whose names are not UTF-8, or hold what a header cannot', async () => {
    const names = [
      'caf\xe9.jpg',
      'line\r\nX-Injected: 1.jpg',
      'back\\slash.jpg',
      'last space.jpg ',
      'a..jpg',
    ];
    await gallery().library.put({ 'awkward/plain.jpg': await jpeg() });
    const contents = await Promise.all(names.map(() => jpeg()));
    for (const [index, name] of names.entries()) {
      writeFileSync(Buffer.from(`${gallery().library.root}/awkward/${name}`, 'latin1'), contents[index]);
    }
    await gallery().scan();
    const { photos } = await gallery().album('awkward');
    const paths = Object.values(photos).map(({ id }) => `/original/${id}/`);
    const answers = await Promise.all(paths.map((path) => download(gallery().admin, path)));
    expect(answers.map(({ body }) => digest(body))).toEqual(expect.arrayContaining(contents.map(digest)));
    expect(answers.filter(({ headers }) => headers['x-injected'])).toEqual([]);
  });
}

/** Puts a photo in an album of its own, and gives its bytes and the routes that serve it. */
export async function addPhoto(gallery, folder, bytes) {
  await gallery.library.put({ [`${folder}/photo.jpg`]: bytes });
  await gallery.scan();
  const album = await gallery.album(folder);
  const { id } = album.photos['photo.jpg'];
  return { original: `/original/${id}/`, thumb: `/resized/thumb/${id}/`, archive: `/export/${album.id}/` };
}

export function playableVideos(gallery) {
  describeWith([FFMPEG], 'a video', () => {
    test('is made playable when it is first asked for, and can be sought in', async () => {
      const source = '-v error -f lavfi -i testsrc=d=0.4:s=64x48 -c:v mpeg4 -movflags frag_keyframe -f mov -';
      await gallery().library.put({ 'video/clip.mov': execFileSync(FFMPEG.path(), source.split(' ')) });
      await gallery().scan();
      const path = `/video/${(await gallery().album('video')).photos['clip.mov'].id}/`;
      const first = await download(gallery().admin, path, { range: 'bytes=0-' });
      expect([first.status, first.headers['content-type']]).toEqual([206, 'video/mp4']);
      expect(first.body.includes('avc1')).toBe(true);
      const later = await download(gallery().admin, path, {
        range: 'bytes=100-',
        'if-range': first.headers.etag,
      });
      expect([later.status, digest(later.body)]).toEqual([206, digest(first.body.subarray(100))]);
      expect(await gallery().stranger().status(path)).toBe(404);
    });
  });
}

function motionClips(gallery) {
  describeWith([FFMPEG], 'a motion clip', () => {
    test('is served from inside its photo, in ranges', async () => {
      await gallery().library.put({ 'motion/still.jpg': motionPhoto(await jpeg(), await motionClip('mp4')) });
      await gallery().scan();
      const path = `/video/${(await gallery().album('motion')).photos['still.jpg'].id}/`;
      const { status, headers, body } = await download(gallery().admin, path, { range: 'bytes=0-' });
      expect([status, headers['content-type'], body.includes('avc1')]).toEqual([206, 'video/mp4', true]);
      expect(await gallery().stranger().status(path)).toBe(404);
    });
  });
}
