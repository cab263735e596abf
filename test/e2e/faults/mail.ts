import { setTimeout as pause } from 'node:timers/promises';
import { adminCall } from './exchange.js';
import { inspectMail } from './inspect.js';

const READERS = ['relative', 'friend'];
/** A mail is worked out, and then sent by a process that may be frozen in between. */
const SENDING_MS = 15_000;

/** Keeps notices and invitations going, and holds each mail that arrives to the model. */
export function createMailReader(world, dice) {
  const { smtp, ledger } = world;
  let read = 0;
  let emptyAt = performance.now();

  async function readNew() {
    const span = { from: emptyAt - SENDING_MS, to: (emptyAt = performance.now()) };
    for (const mail of smtp.mails.slice(read, (read = smtp.mails.length))) {
      const isCopy = smtp.mails.find(({ messageId }) => messageId === mail.messageId) !== mail;
      ledger.count(
        `mails, ${isCopy ? 'second copies' : mail.headers.has('list') ? 'notices' : 'invitations'}`,
      );
      await inspectMail(world, world.viewer(mail.recipients[0].split('@')[0]), mail, span);
    }
  }

  return {
    async step() {
      const name = dice.pick(READERS);
      if (dice.chance(0.1)) {
        // A photo is told once. Turning notices on anew lets what is closed now be told when it opens again.
        for (const notices of [false, true])
          await adminCall(world, 'PUT', `/users/${name}`, { email: `${name}@example.org`, notices });
        if (await adminCall(world, 'GET', `/users/${name}`).then((user) => user?.email && dice.chance(0.2)))
          await adminCall(world, 'POST', `/users/${name}/invitation`, {});
      }
      await readNew();
      await pause(dice.between(200, 1000));
    },
    /** Says whether the outbox has emptied. */
    async audit() {
      await adminCall(world, 'POST', '/mail/retry', {});
      const outbox = (await adminCall(world, 'GET', '/mail'))?.outbox;
      for (const mail of outbox?.filter(({ givenUp }) => givenUp) ?? [])
        ledger.violation('lost mail', JSON.stringify(mail));
      await readNew();
      return outbox?.every(({ givenUp }) => givenUp);
    },
  };
}
