import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { startAccessReplica } from '../support/access.js';
import { mailActions, mailEnv } from '../support/mail.js';
import { jpegs } from '../support/pictures.js';
import { startSmtp } from '../support/servers/smtp.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';

let smtp, gallery, api, mail;
let clients = 0;
/** Each test is a client of its own, behind the trusted proxy on loopback. */
let client;

beforeAll(async () => {
  smtp = await startSmtp();
  const env = { ...mailEnv(smtp), GALLERY_MAIL_SIGN_IN_EXCLUDES_ADMINS: 'true' };
  gallery = await startStandalone({ files: await jpegs(['Trip/a.jpg']), env });
  ({ api } = gallery.admin);
  mail = mailActions(gallery, smtp);
  await gallery.scan();
});
beforeEach(() => (client = { 'x-forwarded-for': `192.0.2.${(clients += 1)}` }));
afterAll(async () => {
  await gallery?.stop();
  await smtp?.stop();
});

async function userOf(link) {
  const visitor = gallery.stranger();
  await visitor.post(link);
  return (await visitor.api('GET', '/viewer')).user;
}

/** Waits for a mail that is asked for now, and so for all that were asked for before. */
async function flush() {
  const name = `last${(clients += 1)}`;
  await mail.putUser(name);
  await mail.askForLink(`${name}@example.org`, { 'x-forwarded-for': `192.0.2.${clients}` });
  await mail.next(name);
}

function mailFiles() {
  const names = readdirSync(gallery.data).filter((name) => name.startsWith('mail.db'));
  return names.map((name) => readFileSync(join(gallery.data, name), 'latin1')).join();
}

describe('signing in by address', () => {
  test('the form is where a lost relative lands', async () => {
    for (const path of ['/auth/login', '/link/dead', '/auth/email'])
      expect(await gallery.stranger().text(path)).toContain('action="/auth/email"');
    expect((await mail.askForLink('no address', client)).status).toBe(400);
  });

  test('a link comes in the language of the page, outlasts a scanner, and opens once and briefly', async () => {
    await mail.putUser('aunt');
    await mail.askForLink(' AUNT@example.org ', { ...client, 'accept-language': 'fr' });
    const { link, html } = await mail.next('aunt');
    expect(html).toContain('<html lang="fr">');
    expect(await gallery.stranger().status(link)).toBe(200);
    expect([await userOf(link), await userOf(link)]).toEqual(['aunt', null]);
    const [{ createdAt, expiresAt }] = (await api('GET', '/users/aunt/links')).links;
    expect(Math.round((Date.parse(expiresAt) - Date.parse(createdAt)) / 60_000)).toBe(15);
    expect(mailFiles()).not.toContain(link.split('/').pop());
    expect(mailFiles()).not.toContain('aunt');
  });

  test('an unknown, disabled, deleted or excluded address gets the same answer, and no mail', async () => {
    await mail.putUser('known');
    await mail.putUser('disabled', { disabled: true });
    await mail.putUser('boss', { permissions: ['admin'] });
    await mail.putUser('deleted');
    await api('DELETE', '/users/deleted');
    const others = ['stranger', 'disabled', 'deleted', 'boss'].map((name) => `${name}@example.org`);
    const answers = new Set();
    for (const address of [...others, 'known@example.org']) {
      const answer = await mail.askForLink(address, client);
      answers.add(`${answer.status} ${await answer.text()}`);
    }
    expect([...answers]).toEqual([expect.stringMatching(/^200 .*Check your e-mail/s)]);
    await mail.next('known');
    expect(others.flatMap(smtp.to)).toEqual([]);
  });

  test('the Host header has no say in the link', async () => {
    await mail.putUser('uncle');
    const headers = { ...client, host: 'other.example', 'content-type': 'application/x-www-form-urlencoded' };
    request(`${gallery.url}/auth/email`, { method: 'POST', headers }, (answer) => answer.resume()).end(
      'email=uncle@example.org',
    );
    expect(new URL((await mail.next('uncle')).link).origin).toBe(gallery.url);
  });

  test('two users with one address each get their own link', async () => {
    for (const name of ['one', 'other']) await mail.putUser(name, { email: 'couple@example.org' });
    await mail.askForLink('couple@example.org', client);
    const links = [await smtp.next('couple@example.org'), await smtp.next('couple@example.org')];
    expect((await Promise.all(links.map(({ link }) => userOf(link)))).sort()).toEqual(['one', 'other']);
  });

  test('a user of the OIDC provider is sent there, and an address that it did not verify gets nothing', async () => {
    const replica = await startAccessReplica({ database: { kind: 'sqlite', folder: gallery.data } });
    for (const [subject, verified] of Object.entries({ claimed: false, vouched: true })) {
      const claimsJson = JSON.stringify({ email: `${subject}@example.org`, email_verified: verified });
      await replica.access.SignInWithOidc({ issuer: 'https://provider.example', subject, claimsJson });
      await mail.askForLink(`${subject}@example.org`, client);
    }
    await replica.stop();
    expect(await mail.next('vouched')).toMatchObject({
      link: undefined,
      text: expect.stringContaining('/auth/login'),
    });
    expect(smtp.to('claimed@example.org')).toEqual([]);
  });

  test('a client is limited, whatever addresses it types', async () => {
    await mail.putUser('late');
    for (let count = 0; count < 30; count += 1) await mail.askForLink(`guess${count}@example.org`, client);
    await flush();
    await mail.askForLink('late@example.org', client);
    await flush();
    expect(smtp.to('late@example.org')).toEqual([]);
  });
});

describe('invitations', () => {
  test('the Share dialog adds a person, invites them and turns their notices on', async () => {
    const { id } = await gallery.album('Trip');
    const added = await gallery.admin.post(`/admin/albums/${id}/share`, { name: 'niece' });
    expect(await added.text()).toContain('Invite niece by e-mail');
    const fields = { invitee: 'niece', email: 'niece@example.org', notices: 'on', language: 'fr' };
    const invited = await gallery.admin.post(`/admin/albums/${id}/share-invitation`, fields);
    expect(await invited.text()).toContain('on its way to niece@example.org');
    expect(await api('GET', '/users/niece')).toMatchObject({ notices: true, language: 'fr' });
    expect(await userOf((await mail.next('niece')).link)).toBe('niece');
  });

  test('correcting an address ends the links that went to the old one', async () => {
    await mail.putUser('typo');
    await api('POST', '/users/typo/invitation');
    const { link } = await mail.next('typo');
    await api('PUT', '/users/typo', { email: 'right@example.org' });
    expect(await userOf(link)).toBeNull();
  });

  test('where admins are excluded, a link that waits in a mailbox does not open once its user is one', async () => {
    await mail.putUser('deputy');
    await api('POST', '/users/deputy/invitation');
    const { link } = await mail.next('deputy');
    expect(await userOf(link)).toBe('deputy');
    await api('PUT', '/groups/keepers', { permissions: ['admin'], members: ['deputy'] });
    expect(await userOf(link)).toBeNull();
  });

  test('a user without an address cannot be invited', async () => {
    await api('PUT', '/users/nowhere');
    expect((await gallery.admin.call('POST', '/users/nowhere/invitation')).body.code).toBe(
      'mail-no-recipient',
    );
  });

  test('a refused mail shows in the admin UI, and the outbox never holds its address', async () => {
    await mail.putUser('unknown');
    await api('POST', '/users/unknown/invitation');
    await until(
      'it is given up',
      async () => (await mail.outbox('unknown')).map((each) => each.givenUp).join() === 'true',
    );
    expect(await gallery.admin.text('/admin/')).toContain('1 e-mail could not be sent');
    expect(await gallery.admin.text('/admin/mail/')).toContain('550 No mailbox');
    expect(mailFiles() + gallery.logs()).not.toContain('unknown@');
    await gallery.admin.post('/admin/mail/clear');
    expect(await mail.outbox('unknown')).toEqual([]);
  });
});

test('a test mail and vitrine doctor tell whether the server works', async () => {
  await api('POST', '/mail/test', { to: 'owner@example.org' });
  expect((await smtp.next('owner@example.org')).from.value).toEqual([
    { name: 'Family photos', address: 'photos@example.org' },
  ]);
  await smtp.stop();
  const refused = await gallery.admin.call('POST', '/mail/test', { to: 'owner@example.org' });
  expect(refused).toMatchObject({ status: 422, body: { detail: expect.stringContaining('ECONNREFUSED') } });
  expect(await gallery.cli(['doctor'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('FAIL  Mail server'),
  });
});
