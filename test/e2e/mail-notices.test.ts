import { renameSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { restrictPhotos } from '../support/access.js';
import { mailActions, mailEnv } from '../support/mail.js';
import { jpegs } from '../support/pictures.js';
import { startSmtp } from '../support/servers/smtp.js';
import { startStandalone } from '../support/standalone.js';

const FILES = ['Beach/a', 'Beach/b', 'Beach/c', 'Hills/a', 'Lake/a', 'Surprise/a', 'Surprise/b', 'Town/a'];

let smtp, gallery, api, mail;

beforeAll(async () => {
  smtp = await startSmtp();
  const files = await jpegs(
    FILES.map((name) => `${name}.jpg`),
    { caption: 'In the metadata' },
  );
  gallery = await startStandalone({ files, env: mailEnv(smtp) });
  ({ api } = gallery.admin);
  mail = mailActions(gallery, smtp);
  await gallery.scan();
});
afterAll(async () => {
  await gallery?.stop();
  await smtp?.stop();
});

/** The names of the albums that a mail lists. */
const albumsIn = ({ text }) => text.match(/^.+(?=\n\d+ new photo)/gm);

/** With the server down, all that `change` does is in the next mail, however slow this machine is. */
async function inOneGo(change) {
  await smtp.stop();
  await change();
  await smtp.start();
}

test('one mail tells what is new, and nothing that is hidden or was there before', async () => {
  await mail.putUser('aunt');
  await mail.share('Town', 'aunt');
  await mail.putUser('aunt', { notices: true });
  const [beach, surprise] = [await gallery.album('Beach'), await gallery.album('Surprise')];
  await inOneGo(async () => {
    await api('PATCH', `/albums/${beach.id}`, { name: 'Beach <b>' });
    await api('PUT', `/photos/${beach.photos['c.jpg'].id}/hidden`);
    await mail.share('Beach', 'aunt');
    await api('PUT', `/photos/${surprise.photos['a.jpg'].id}/policy`, { users: ['aunt'] });
  });

  const notice = await mail.next('aunt');
  expect(notice.text).toMatch(/Beach <b>\n2 new photos.*Single photos\n1 new photo\n/s);
  expect(notice.html).toContain('Beach &lt;b>');
  const names = notice.attachments.map(({ filename }) => filename);
  expect([notice.subject, notice.text, notice.textAsHtml, ...names].join()).not.toMatch(/Surprise|Town/);
  expect(notice.html).not.toContain('Surprise');
  expect(notice.attachments).toHaveLength(3);
  for (const { content, related } of notice.attachments) {
    const { format, exif, xmp, iptc } = await sharp(content).metadata();
    expect({ related, format, exif, xmp, iptc }).toEqual({ related: true, format: 'jpeg' });
  }

  await gallery.library.put(await jpegs(['Town/b.jpg']));
  await gallery.scan();
  const second = await mail.next('aunt');
  expect([second.subject, albumsIn(second)]).toEqual(['New photos in Town', ['Town']]);
  const visitor = gallery.stranger();
  const opened = await visitor.post(second.link);
  expect(opened.headers.get('location')).toBe(`/album/${(await gallery.album('Town')).id}/`);
  expect((await visitor.api('GET', '/viewer')).user).toBe('aunt');
});

test('a notice waits out a server that is down and a restart, and never tells a mistake that was undone', async () => {
  await mail.putUser('uncle', { notices: true });
  await inOneGo(async () => {
    await mail.share('Hills', 'uncle');
    await mail.share('Surprise', 'uncle');
    expect((await mail.failed('uncle')).failure).toContain('ECONNREFUSED');
    await mail.share('Surprise');
    await gallery.restart();
    expect((await api('GET', '/users/uncle/links')).total).toBe(0);
  });
  expect(albumsIn(await mail.next('uncle'))).toEqual(['Hills']);
});

test('it is in the language of their last visit, unless one was chosen for them', async () => {
  const visitor = await gallery.signIn('cousin', { email: 'cousin@example.org', notices: true });
  await visitor.text('/', { headers: { 'accept-language': 'fr-CA' } });
  await mail.share('Hills', 'cousin');
  expect((await mail.next('cousin')).html).toContain('<html lang="fr-CA">');
  await mail.putUser('cousin', { language: 'en-GB' });
  await mail.share('Lake', 'cousin');
  expect((await mail.next('cousin')).html).toContain('<html lang="en-GB">');
});

test('one POST from another site unsubscribes, and what is shared meanwhile is never told', async () => {
  await mail.putUser('niece', { notices: true });
  await mail.share('Hills', 'niece');
  const { headerLines } = await mail.next('niece');
  const lines = headerLines.map(({ line }) => line);
  expect(lines).toContain('List-Unsubscribe-Post: List-Unsubscribe=One-Click');
  const [, url] = /^List-Unsubscribe: <(.+)>$/m.exec(lines.join('\n'));
  const oneClick = {
    method: 'POST',
    body: new URLSearchParams({ 'List-Unsubscribe': 'One-Click' }),
    headers: { origin: 'https://mail.example', 'sec-fetch-site': 'cross-site' },
  };

  expect(await gallery.stranger().status(url)).toBe(200);
  expect(await gallery.stranger().status(`${url}x`, oneClick)).toBe(404);
  expect((await api('GET', '/users/niece')).notices).toBe(true);
  expect(await gallery.stranger().status(url, oneClick)).toBe(200);
  const [entry] = (await api('GET', '/history')).entries;
  expect(entry).toMatchObject({ actor: 'niece', user: { name: 'niece', notices: false } });

  await mail.share('Lake', 'niece');
  await mail.putUser('niece', { notices: true });
  await mail.share('Town', 'niece');
  expect(albumsIn(await mail.next('niece'))).toEqual(['Town']);
});

test('an admin hears of what waits for review and of a failed scan, with no link that signs in', async () => {
  await mail.putUser('owner', { permissions: ['admin'], notices: true });
  const { photos } = await gallery.album('Surprise');
  const review = { photoIds: [photos['b.jpg'].id], reason: 'REVIEW_REASON_REQUESTED' };
  await restrictPhotos(gallery, { reviews: [review] });
  expect(await mail.next('owner')).toMatchObject({
    text: expect.stringMatching(/1 new item waits.*\/admin\/review\//s),
    link: undefined,
  });

  const away = `${gallery.library.root}-away`;
  renameSync(gallery.library.root, away);
  const { state } = await gallery.scan();
  const { subject } = await mail.next('owner').finally(() => renameSync(away, gallery.library.root));
  expect([state, subject]).toEqual(['failed', 'Gallery: A scan failed']);
  await gallery.scan();
});

test('a restore keeps notices on, and sends no backlog', async () => {
  await mail.putUser('nephew', { notices: true });
  const backup = join(gallery.data, 'test.backup');
  await inOneGo(async () => {
    await mail.share('Lake', 'nephew');
    await mail.failed('nephew');
    expect((await gallery.cli(['backup', backup])).status).toBe(0);
    expect((await gallery.cli(['restore', backup, '--replace'])).status).toBe(0);
  });
  expect(await api('PUT', '/users/nephew')).toMatchObject({ notices: true });
  await mail.share('Town', 'nephew');
  expect(albumsIn(await mail.next('nephew'))).toEqual(['Town']);
});

test('what is shared while mail is off is not told once it is on again', async () => {
  await mail.putUser('friend', { notices: true });
  gallery.settings.GALLERY_SMTP_URL = '';
  await gallery.restart();
  expect((await mail.askForLink('friend@example.org')).status).toBe(404);
  expect(await gallery.stranger().text('/auth/login')).not.toContain('/auth/email');
  expect((await gallery.admin.call('GET', '/mail')).body.code).toBe('mail-off');
  await mail.share('Lake', 'friend');
  gallery.settings.GALLERY_SMTP_URL = smtp.url;
  await gallery.restart();
  // This waits for the mail service's first look.
  await mail.putUser('friend');
  await mail.share('Hills', 'friend');
  expect(albumsIn(await mail.next('friend'))).toEqual(['Hills']);
});
