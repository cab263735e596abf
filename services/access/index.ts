import type { Bus } from '../platform/bus/bus.js';
import { ACCESS_CHANGED } from '../platform/bus/subjects.js';
import type { DatabaseLocation } from '../platform/database/settings.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';
import { repeat } from '../platform/repeat.js';
import {
  ACCESS,
  ACCESS_TRANSFER,
  ADMIN,
  RECIPIENTS,
  REVIEW,
  SIGN_IN_CODES,
  TREE,
} from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/endpoint.js';
import { hidingCalls } from './admin/hiding.js';
import { historyCalls } from './admin/history.js';
import { linkCalls } from './admin/links.js';
import { peopleCalls } from './admin/people.js';
import { policyCalls } from './admin/policies.js';
import { sharingCalls } from './admin/sharing-calls.js';
import { upkeepCalls } from './admin/upkeep.js';
import { Eraser } from './journal/eraser.js';
import { Journal } from './journal/journal.js';
import { recipientCalls } from './recipients.js';
import { reviewCalls } from './review.js';
import type { AccessSettings } from './settings.js';
import { signInCalls } from './sign-in/calls.js';
import { signInCodeCalls } from './sign-in/codes.js';
import { openStore } from './store/store.js';
import { transferCalls } from './transfer/calls.js';
import { treeCalls } from './tree/calls.js';

export interface AccessOptions {
  settings: AccessSettings;
  database: DatabaseLocation;
  bus: Bus;
  log: Log;
}

export async function startAccess({ settings, database, bus, log }: AccessOptions): Promise<Service> {
  const store = await openStore(database);
  const journal = new Journal(store, (revision) => bus.publish(ACCESS_CHANGED, { revision }));
  const eraser = new Eraser(journal, store);
  const parts = { journal, eraser, store, settings };
  const stopErasing = repeat({ name: 'Finishing erasures', everyMs: 60_000, log }, () => eraser.finish());
  const stopSweeping = repeat({ name: 'Clearing expired sessions', everyMs: 3_600_000, log }, () =>
    store.dropExpiredSessions(Date.now()),
  );

  return {
    endpoints: [
      endpoint(ACCESS, signInCalls(parts, log)),
      endpoint(SIGN_IN_CODES, signInCodeCalls(parts)),
      endpoint(ACCESS_TRANSFER, transferCalls(parts)),
      endpoint(REVIEW, reviewCalls(parts)),
      endpoint(RECIPIENTS, recipientCalls(parts)),
      endpoint(TREE, treeCalls(parts)),
      endpoint(ADMIN, {
        ...peopleCalls(parts),
        ...policyCalls(parts),
        ...upkeepCalls(parts),
        ...hidingCalls(parts),
        ...sharingCalls(parts),
        ...linkCalls(parts),
        ...historyCalls(parts),
      }),
    ],
    ready: async () => void (await journal.current()),
    async stop() {
      await Promise.all([stopSweeping(), stopErasing()]);
      await eraser.settled();
      await journal.settled();
      await store.close();
    },
  };
}
