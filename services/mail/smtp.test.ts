import { startSmtp } from '../../test/support/servers/smtp.js';
import { loadSettings } from '../platform/settings/load.js';
import { mailSettings } from './settings.js';
import { createSmtp } from './smtp.js';

const MESSAGE = { subject: 'Subject', text: 'Text', html: '<p>Text</p>' };
/** It reaches the test's server, and is not one of the names that count as loopback. */
const ELSEWHERE = '[::ffff:127.0.0.1]';

const settingsOf = (url, env = {}) =>
  loadSettings(mailSettings, { GALLERY_SMTP_URL: url, GALLERY_MAIL_FROM: 'gallery@example.org', ...env });

let server;
afterEach(() => server?.stop().then(() => (server = undefined)));

test.each([
  ['without TLS', 'smtp', { disabledCommands: ['STARTTLS'] }, false],
  ['with a certificate that nobody signed', 'smtp', {}, true],
  ['with such a certificate from the start', 'smtps', { secure: true }, true],
])('a server elsewhere %s gets mail only by the insecure setting', async (_what, scheme, options, secure) => {
  server = await startSmtp(options);
  const url = `${scheme}://${ELSEWHERE}:${server.port}`;
  await expect(createSmtp(settingsOf(url)).send('a@example.org', MESSAGE)).rejects.toMatchObject({
    code: 'mail-server-failed',
  });
  expect(server.mails).toEqual([]);
  await createSmtp(settingsOf(url, { GALLERY_SMTP_INSECURE: 'true' })).send('a@example.org', MESSAGE);
  expect(server.mails).toMatchObject([{ secure }]);
});

test('a password is decoded, and a refusal that repeats it does not pass it on', async () => {
  server = await startSmtp({
    onAuth: ({ username, password }, _session, done) =>
      password === 'p/#ss' ? done(null, { user: username }) : done(new Error(`Wrong: ${password}`)),
  });
  const check = (password) =>
    createSmtp(settingsOf(`smtp://me:${password}@127.0.0.1:${server.port}`)).check();
  await check('p%2F%23ss');
  await expect(check('mistyped')).rejects.toMatchObject({
    code: 'mail-server-failed',
    message: expect.stringMatching(/535 Wrong: …$/),
  });
});

test('a refusal that quotes the links of a mail does not pass their tokens on', async () => {
  const links =
    'https://gallery.example/link/first-token and https://gallery.example/unsubscribe/second-token';
  const refusal = Object.assign(new Error(`Listed: ${links}`), { responseCode: 451 });
  server = await startSmtp({
    onData: (stream, _session, done) => stream.resume().on('end', () => done(refusal)),
  });
  const error = await createSmtp(settingsOf(server.url))
    .send('a@example.org', MESSAGE)
    .catch((thrown) => thrown);
  expect(error.message).toContain('451 Listed: https://gallery.example/link/');
  expect(`${error.message} ${error.parameters.reason}`).not.toContain('-token');
});

test.each([
  ['Trip\r\nBcc: other@example.org', 'Trip Bcc: other@example.org'],
  ['=?UTF-8?B?T3RoZXI=?=', '=?UTF-8?B?T3RoZXI=?='],
])('the name %j stays text in the headers', async (name, read) => {
  server = await startSmtp();
  await createSmtp(settingsOf(server.url, { GALLERY_TITLE: name })).send('a@example.org', {
    ...MESSAGE,
    subject: name,
  });
  const [mail] = server.mails;
  expect(mail).toMatchObject({ subject: read, recipients: ['a@example.org'] });
  expect(mail.from.value.map(({ address }) => address)).toEqual(['gallery@example.org']);
});

test.each(['a,b@example.org', 'a<b@example.org>', 'group:a@example.org;', ''])(
  '%j is no mailbox',
  async (to) => {
    server = await startSmtp();
    await expect(createSmtp(settingsOf(server.url)).send(to, MESSAGE)).rejects.toMatchObject({
      code: 'mail-address-invalid',
    });
  },
);

test.each([
  ['smtp://me:hidden@host?ignoreTLS=true', {}, 'GALLERY_SMTP_URL: expected'],
  ['https://me:hidden@host', {}, 'GALLERY_SMTP_URL: expected'],
  ['smtp://me:hidden%@host', {}, 'GALLERY_SMTP_URL: expected'],
  ['smtp://me:hidden@host', { GALLERY_MAIL_FROM: '' }, 'GALLERY_MAIL_FROM: must be set'],
  ['smtp://me:hidden@host', { GALLERY_MAIL_FROM: 'Photos' }, 'GALLERY_MAIL_FROM: expected'],
])('%s with %j is refused, without the password', (url, env, fault) => {
  expect(() => settingsOf(url, env)).toThrow(fault);
  expect(() => settingsOf(url, env)).not.toThrow('hidden');
});
