import { setTimeout as pause } from 'node:timers/promises';
import { until } from '../../support/wait.js';
import { createAdmin } from './admin.js';
import { createDice } from './dice.js';
import { backOff, succeeded } from './exchange.js';
import { inspect } from './inspect.js';
import { createMailReader } from './mail.js';
import { LEASE_MS } from './model.js';
import { createOwner } from './owner.js';
import { browse, requestsFor } from './visitors.js';

const RECOVERY_MS = 90_000;

/** Deals `count` faults in rounds of up to three on different parts. Each comes once before any comes again. */
function* roundsOf(faults, count, dice) {
  const decks = Array.from({ length: Math.ceil(count / faults.length) }, () => dice.shuffle(faults));
  const left = decks.flat().slice(0, count);
  while (left.length > 0) {
    const round = [];
    for (const fault of left.slice(0, dice.pick([1, 2, 3, 3]))) {
      if (round.some(({ parts }) => parts.some((part) => fault.parts.includes(part)))) break;
      round.push(left.shift());
    }
    yield round;
  }
}

/** Waits until each kind of request succeeds again, with no help. */
export async function untilRecovered(world, dice) {
  const from = performance.now();
  for (const name of ['album', 'rendition', 'original', 'archive']) {
    const request = () => requestsFor(world, dice.pick(world.photos))[name];
    await until(
      `${name}s to recover`,
      async () => {
        const answer = await inspect(world, world.viewer('curator'), request());
        await backOff(answer);
        return succeeded(answer);
      },
      RECOVERY_MS,
    );
  }
  world.ledger.time('recovery', performance.now() - from);
}

async function inject(world, round, dice) {
  const { ledger } = world;
  const struck = round.map(async (fault) => {
    const own = dice.split();
    await pause(own.between(0, 1000));
    ledger.faults.add(fault.name);
    await fault.run(world, own);
    ledger.count('faults');
    ledger.count(`faults: ${fault.name}`);
  });
  // Each is mended before a failure goes on, so that nothing is left frozen or mounted.
  await Promise.allSettled(struck);
  await Promise.all(struck);
  await untilRecovered(world, dice.split());
  ledger.faults.clear();
}

/** With all at rest, every decision and photo is in place, and each viewer gets exactly what is theirs. */
async function audit(world, actors) {
  for (const actor of actors) await until('the audit', actor.audit);
  await pause(LEASE_MS);
  for (const viewer of world.viewers) {
    for (const photo of world.photos.filter(({ role }) => role === 'plain')) {
      const { photos } = requestsFor(world, photo);
      await until('an answer', async () =>
        [200, 404].includes((await inspect(world, viewer, photos)).status),
      );
    }
  }
}

/** Injects faults while visitors browse, the admin changes policies and the owner rearranges files. */
export async function storm(world, { faults, count, seed }) {
  const dice = createDice(seed);
  const actors = [createAdmin(world, dice.split()), createOwner(world, dice.split())];
  if (world.smtp) actors.push(createMailReader(world, dice.split()));
  const visitors = world.viewers.map((viewer) => {
    const own = dice.split();
    return { step: () => browse(world, viewer, own) };
  });
  let raging = true;
  const working = [...actors, ...visitors].map(async ({ step }) => {
    while (raging) await step().catch((error) => world.ledger.violation('stuck', error.message));
  });
  try {
    for (const round of roundsOf(faults, count, dice.split())) await inject(world, round, dice);
  } finally {
    raging = false;
    await Promise.all(working);
  }
  await audit(world, actors);
}
