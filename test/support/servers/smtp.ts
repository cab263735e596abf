import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { until } from '../wait.js';
import { freePort } from './ports.js';

/**
 * A real mail server on loopback, which keeps what it is sent. It refuses every mailbox whose name starts with
 * `unknown`. `options` are those of smtp-server.
 */
export async function startSmtp(options = {}) {
  const port = await freePort();
  const mails = [];
  const taken = new Set();
  let server;

  async function start() {
    server = new SMTPServer({
      authOptional: true,
      allowInsecureAuth: true,
      disableReverseLookup: true,
      closeTimeout: 100,
      logger: false,
      onRcptTo({ address }, _session, done) {
        if (!address.startsWith('unknown')) return done();
        done(Object.assign(new Error(`No mailbox <${address}> here`), { responseCode: 550 }));
      },
      onData(stream, { envelope, secure }, done) {
        const recipients = envelope.rcptTo.map(({ address }) => address);
        simpleParser(stream).then((mail) => {
          const link = /\S+\/link\/\S+/.exec(mail.text)?.[0];
          mails.push({ ...mail, recipients, secure, link });
          done();
        }, done);
      },
      ...options,
    });
    // A client that refuses the certificate breaks the connection off.
    server.on('error', () => undefined);
    await once(server.listen(port, '127.0.0.1'), 'listening');
  }
  await start();

  const to = (address) => mails.filter(({ recipients }) => recipients.includes(address));
  return {
    port,
    url: `smtp://127.0.0.1:${port}`,
    mails,
    to,
    /** Waits for the first mail to an address that no earlier call has given. */
    async next(address) {
      const mail = await until(`a mail to ${address}`, () => to(address).find((each) => !taken.has(each)));
      taken.add(mail);
      return mail;
    },
    start,
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
}
