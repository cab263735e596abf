import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { temporaryFolder } from '../../test/support/files.js';
import { caseFile } from '../../test/support/media/ffmpeg.js';
import {
  colourAt,
  cornersOf,
  distance,
  plain,
  quarters,
  sizeOf,
  TURNED_CLOCKWISE,
  turnedPngs,
  UPRIGHT,
} from '../../test/support/media/pixels.js';
import { crop, fit, useRendering } from '../../test/support/media/render.js';
import { describeWith } from '../../test/support/servers/describe-with.js';
import { answersOk, freePort } from '../../test/support/servers/ports.js';
import { pypiProgram } from '../../test/support/servers/programs.js';
import { startServer } from '../../test/support/servers/server.js';
import { log } from '../../test/support/services.js';
import { createThumbor } from './thumbor.js';

const THUMBOR = pypiProgram('thumbor', ['thumbor==7.8.0']);

describeWith([THUMBOR], 'Thumbor', () => {
  const { scanned, make, storage } = useRendering();
  const securityKey = randomUUID();
  let server;
  let address;
  const client = (changes = {}) =>
    createThumbor(
      { server: address, securityKey, timeoutSeconds: 60, ...changes },
      new AbortController().signal,
      log,
    );

  beforeAll(async () => {
    const folder = temporaryFolder();
    const conf = join(folder, 'thumbor.conf');
    const lines = [
      `SECURITY_KEY = '${securityKey}'`,
      'ALLOW_UNSAFE_URL = False',
      "LOADER = 'thumbor.loaders.file_loader'",
      `FILE_LOADER_ROOT_PATH = '${storage.name}'`,
      "STORAGE = 'thumbor.storages.no_storage'",
      'RESPECT_ORIENTATION = True',
      'PRESERVE_EXIF_INFO = True',
    ];
    writeFileSync(conf, lines.join('\n'));
    address = new URL(`http://127.0.0.1:${await freePort()}`);
    const args = ['--ip', '127.0.0.1', '--port', address.port, '--conf', conf];
    server = await startServer({
      command: THUMBOR.path(),
      args,
      folder,
      ready: () => answersOk(`${address}healthcheck`),
    });
  });
  afterAll(() => server?.stop());

  /** Fails where the resizer would open the original itself. */
  const onlyThumbor = () => ({
    thumbor: client(),
    photos: { ...storage, locate: () => Promise.reject(new Error('Thumbor refused')) },
  });

  test.each(['a.jpg', 'Été 2020/100% #1 + "a?b=c&d" %41 😀.JPG', '300x200/smart/a.jpg'])(
    '%s is resized there',
    async (key) => {
      const source = await scanned(
        await quarters(600, 400).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
        key,
      );
      const renditions = await make(
        source,
        [fit(90, 90, 'webp'), crop(50, 50, 'jpeg'), fit(900, 900)],
        onlyThumbor(),
      );
      expect(await Promise.all(renditions.map(sizeOf))).toEqual(['60x90', '50x50', '400x600']);
      expect(await Promise.all(renditions.map(cornersOf))).toEqual(Array(3).fill(TURNED_CLOCKWISE));
    },
  );

  test('the rendition is in sRGB and bare, and keeps transparency', async () => {
    const file = plain('#e65a28')
      .withExif({ IFD0: { Artist: 'secret' } })
      .withIccProfile('p3');
    const [rendition] = await make(
      await scanned(await file.jpeg().toBuffer()),
      [fit(50, 50, 'jpeg')],
      onlyThumbor(),
    );
    expect(distance(await colourAt(rendition), [230, 90, 40])).toBeLessThan(6);
    expect(await sharp(rendition).metadata()).not.toHaveProperty('exif');
    const clear = await scanned(await plain({ r: 0, g: 0, b: 0, alpha: 0 }, 40, 40, 4).png().toBuffer());
    expect((await colourAt((await make(clear, [fit(20, 20)], onlyThumbor()))[0]))[3]).toBe(0);
  });

  test.each(['scan.bmp', 'export.jxl'])('%s is rendered by the resizer, with no warning', async (name) => {
    const thumbor = client();
    const [rendition] = await make(await scanned(caseFile(`bmp-jxl/${name}`)), [fit(100, 100)], { thumbor });
    expect(distance(await colourAt(rendition, 0.02, 0.02), [220, 35, 35])).toBeLessThan(15);
    expect(thumbor.warnings()).toEqual([]);
  });

  test('a PNG with its EXIF after the pixels is upright', async () => {
    const source = await scanned((await turnedPngs())['after the pixels']);
    const [rendition] = await make(source, [fit(200, 200)], { thumbor: client() });
    expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual(['80x120', TURNED_CLOCKWISE]);
  });

  test('with a wrong key the resizer renders, and the admin is told', async () => {
    const thumbor = client({ securityKey: 'wrong' });
    const [rendition] = await make(await scanned(await quarters().jpeg().toBuffer()), [fit(50, 50)], {
      thumbor,
    });
    expect(await cornersOf(rendition)).toBe(UPRIGHT);
    expect(thumbor.warnings()).toMatchObject([
      { code: 'thumbor-refused', message: expect.stringContaining('GALLERY_THUMBOR_SECURITY_KEY') },
    ]);
  });

  test('its being down is a passing fault that does not give its address away', async () => {
    const source = await scanned(await quarters().jpeg().toBuffer());
    await server.kill();
    const error = await make(source, [fit(50, 50)], { thumbor: client() }).catch((caught) => caught);
    expect(error.kind).toBe('unavailable');
    expect(error.message).not.toContain(address.port);
  });
});
