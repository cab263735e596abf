// Makes the manual's pictures in docs/ from the demo's drawn photos: npm run screenshot
import { join } from 'node:path';
import sharp from 'sharp';
import { writeDemoLibrary } from '../../services/cli/demo/library.js';
import { packageFile } from '../../services/platform/package-files.js';
import { startBrowser } from '../support/browser.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { startStandalone } from '../support/standalone.js';

const MARGIN = 32;
const HEIGHT = 780;
const DESKTOP = { viewport: { width: 1200, height: HEIGHT }, reducedMotion: 'reduce' };
const PHONE = { screen: 'phone', viewport: { width: 390, height: HEIGHT }, reducedMotion: 'reduce' };

/** What the page shows once its pictures have come, with round corners. */
async function shoot(page) {
  await page.evaluate(() =>
    Promise.all(Array.from(document.images, (image) => Object.assign(image, { loading: 'eager' }).decode())),
  );
  const { width } = page.viewportSize();
  const mask = `<svg width="${width}" height="${HEIGHT}"><rect width="100%" height="100%" rx="18"/></svg>`;
  const input = await sharp(await page.screenshot({ scale: 'css', animations: 'disabled' }))
    .composite([{ input: Buffer.from(mask), blend: 'dest-in' }])
    .png()
    .toBuffer();
  return { input, width };
}

async function writeSideBySide(name, shots) {
  let width = MARGIN;
  const placed = shots.map((shot) => {
    const left = width;
    width += shot.width + MARGIN;
    return { input: shot.input, left, top: MARGIN };
  });
  await sharp({ create: { width, height: HEIGHT + 2 * MARGIN, channels: 3, background: '#d5dcdc' } })
    .composite(placed)
    .webp({ quality: 80 })
    .toFile(packageFile(`docs/${name}.webp`));
}

const folder = temporaryFolder();
await writeDemoLibrary(join(folder, 'demo'));
const browser = await startBrowser();
const gallery = await startStandalone({
  photos: join(folder, 'demo'),
  env: { GALLERY_TITLE: 'Our photos', GALLERY_PRERENDER: '[]' },
});
try {
  await gallery.scan();
  const { albums } = await gallery.admin.api('GET', '/albums');
  await gallery.admin.api('PUT', '/groups/family', {});
  for (const { id } of albums) await gallery.admin.api('PUT', `/albums/${id}/policy`, { groups: ['family'] });

  const as = await gallery.signIn('Owner', { permissions: ['admin'] });
  const owner = await browser.open(`${gallery.url}/`, { ...DESKTOP, as });
  await writeSideBySide('albums', [await shoot(owner)]);

  await owner.goto(`${gallery.url}/latest/`);
  const album = await shoot(owner);
  await owner.locator('[data-share]').click();
  await owner.getByLabel('Name of a person or group').fill('Grandma');
  await writeSideBySide('sharing', [await shoot(owner)]);

  await gallery.admin.api('PUT', '/users/Grandma', { groups: ['family'] });
  const link = await gallery.admin.api('POST', '/users/Grandma/links', {});
  const phone = await browser.open(link.url, PHONE);
  const invitation = await shoot(phone);
  await phone.locator('main form button').first().click();
  await phone.waitForURL((url) => !url.pathname.startsWith('/link/'));
  await phone.goto(`${gallery.url}/`);
  const index = await shoot(phone);
  await phone.goto(`${gallery.url}/latest/`);
  await writeSideBySide('phone', [invitation, index, await shoot(phone)]);

  await phone.emulateMedia({ colorScheme: 'dark' });
  await phone.goto(`${gallery.url}/`);
  await writeSideBySide('screenshot', [album, await shoot(phone)]);
} finally {
  await browser.stop();
  await gallery.stop();
  removeFolder(folder);
}
