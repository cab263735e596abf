import { newToken } from '../../services/platform/secrets.js';
import { mailActions, mailEnv } from '../support/mail.js';
import { jpegs } from '../support/pictures.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';
import { startSmtp } from '../support/servers/smtp.js';
import { startStandalone } from '../support/standalone.js';

describeWith([MONGODB], 'two replicas of mail on one MongoDB', () => {
  let mongo, smtp, one, other, here, there;

  beforeAll(async () => {
    [mongo, smtp] = await Promise.all([startMongo(), startSmtp()]);
    const env = {
      ...mailEnv(smtp),
      GALLERY_MONGODB_URL: mongo.newDatabase(),
      GALLERY_INTERNAL_TOKEN: newToken(),
    };
    one = await startStandalone({ files: await jpegs(['Beach/a.jpg', 'Hills/a.jpg']), env });
    other = await startStandalone({ photos: one.library.root, env });
    await one.scan();
    [here, there] = [mailActions(one, smtp), mailActions(other, smtp)];
  });
  afterAll(async () => {
    for (const each of [other, one, smtp, mongo]) await each?.stop();
  });

  test('send each notice once', async () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    for (const name of names) await here.putUser(name, { notices: true });
    for (const album of ['Beach', 'Hills']) {
      await there.share(album, ...names);
      for (const name of names) expect((await here.next(name)).subject).toBe(`New photos in ${album}`);
    }
    expect(smtp.mails).toHaveLength(2 * names.length);
  });

  test("count an address's requests together, whoever makes them", async () => {
    await here.putUser('lost');
    const ask = (replica, name, client) =>
      replica.askForLink(`${name}@example.org`, { 'x-forwarded-for': `192.0.2.${client}` });
    for (const [client, replica] of [here, there, here].entries()) {
      await ask(replica, 'lost', client);
      await replica.next('lost');
    }
    await ask(there, 'Lost', 4);
    await ask(there, 'a', 5);
    await there.next('a');
    expect(await there.outbox('lost')).toEqual([]);
    expect(smtp.to('lost@example.org')).toHaveLength(3);
  });
});
