// When mail last looked for news. What was shared while mail was off is no news once it is on again.
import type { DatabaseLocation } from '../../platform/database/settings.js';
import { Records } from '../store/records.js';
import { type MailStore, openStore } from '../store/store.js';

/** A shorter gap is taken for an outage, and what was shared during it is still told. */
const OFF_AFTER_MS = 24 * 3_600_000;
const NOTE_EVERY_MS = 3_600_000;
const KEY = 'last';

const looksIn = (store: MailStore): Records<number> => new Records(store, 'look');

export async function wasOff(store: MailStore): Promise<boolean> {
  return Date.now() - ((await looksIn(store).get(KEY)) ?? Date.now()) > OFF_AFTER_MS;
}

export async function noteLook(store: MailStore): Promise<void> {
  await looksIn(store).update(KEY, (at = 0) => (Date.now() - at > NOTE_EVERY_MS ? Date.now() : undefined));
}

/** For a gallery that starts without mail after it has had it. */
export async function noteMailOff(database: DatabaseLocation): Promise<void> {
  const store = await openStore(database);
  await looksIn(store)
    .update(KEY, () => 0)
    .finally(() => store.close());
}
