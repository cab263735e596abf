// Makes docs/screenshot.webp from the demo's drawn pictures: npm run screenshot
import { join } from 'node:path';
import sharp from 'sharp';
import { writeDemoLibrary } from '../../services/cli/demo/library.js';
import { packageFile } from '../../services/platform/package-files.js';
import { startBrowser } from '../support/browser.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { startStandalone } from '../support/standalone.js';

const MARGIN = 40;
const HEIGHT = 844;

async function shoot(page, width, radius) {
  await page.evaluate(() =>
    Promise.all(Array.from(document.images, (image) => Object.assign(image, { loading: 'eager' }).decode())),
  );
  const mask = `<svg width="${width}" height="${HEIGHT}"><rect width="100%" height="100%" rx="${radius}"/></svg>`;
  return sharp(await page.screenshot({ scale: 'css' }))
    .composite([{ input: Buffer.from(mask), blend: 'dest-in' }])
    .png()
    .toBuffer();
}

const folder = temporaryFolder();
await writeDemoLibrary(join(folder, 'demo'));
const browser = await startBrowser();
const gallery = await startStandalone({ photos: join(folder, 'demo'), env: { GALLERY_TITLE: 'Our photos' } });
try {
  await gallery.scan();
  const as = await gallery.signIn('relative', { permissions: ['view'] });
  const desktop = await browser.open(`${gallery.url}/`, { as, viewport: { width: 1240, height: HEIGHT } });
  const phone = await browser.open(`${gallery.url}/latest/`, { as, screen: 'phone', colorScheme: 'dark' });
  const size = { width: 1240 + 390 + 3 * MARGIN, height: HEIGHT + 2 * MARGIN };
  await sharp({ create: { ...size, channels: 3, background: '#d5dcdc' } })
    .composite([
      { input: await shoot(desktop, 1240, 14), left: MARGIN, top: MARGIN },
      { input: await shoot(phone, 390, 28), left: 1240 + 2 * MARGIN, top: MARGIN },
    ])
    .webp({ quality: 88 })
    .toFile(packageFile('docs/screenshot.webp'));
} finally {
  await browser.stop();
  await gallery.stop();
  removeFolder(folder);
}
