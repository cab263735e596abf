import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { digest, unzip } from '../../support/downloads.js';
import { exchange, record, succeeded } from './exchange.js';
import { inspect } from './inspect.js';
import { everyRendition } from './visitors.js';

/** Strikes up to `withinMs` after an actor next announces this work. */
const after = (work, withinMs) => async (world, dice, strike) => {
  await once(world.ledger, work);
  await pause(dice.between(0, withinMs[world.gallery.form]));
  await strike();
};

/** Each calls `strike` once, in the middle of some work. */
export const MOMENTS = {
  'a scan': after('scan', { standalone: 40, cluster: 400 }),
  'a bulk change': after('bulk change', { standalone: 8, cluster: 40 }),

  /** When the first of a photo's renditions comes, the rest are being made. */
  async 'a render'(world, dice, strike) {
    await world.emptyCache();
    const answers = everyRendition(dice.pick(world.photos)).map((request) =>
      inspect(world, world.viewer('curator'), request),
    );
    await Promise.race(answers);
    await Promise.all([strike(), ...answers]);
  },

  /** A download that is cut must resume into the whole archive. */
  async 'an archive'({ heavy, ledger, viewer }, _dice, strike) {
    const [{ client }, path] = [viewer('curator'), `/export/${heavy.id}/`];
    let striking;
    const first = await exchange(client, path, { onChunk: () => void (striking ??= strike()) });
    await (striking ?? strike());
    record(ledger, 'heavy archives', first);
    if (first.status !== 200) return;
    const headers = { range: `bytes=${first.body.length}-`, 'if-range': first.headers.etag };
    const rest = succeeded(first) ? undefined : await exchange(client, path, { headers });
    if (rest) record(ledger, 'heavy archives', rest);
    if (rest && !succeeded(rest)) return;
    const parts = [...(rest?.status === 200 ? [] : [first.body]), ...(rest ? [rest.body] : [])];
    if (digest(unzip(Buffer.concat(parts))['heavy.jpg']) !== digest(heavy.bytes))
      ledger.violation('damage', 'the heavy archive');
  },
};
