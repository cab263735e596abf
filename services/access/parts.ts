import type { AdminServiceDefinition } from '../generated/access.js';
import type { Handlers } from '../platform/rpc/endpoint.js';
import type { Eraser } from './journal/eraser.js';
import type { Journal } from './journal/journal.js';
import type { AccessSettings } from './settings.js';
import type { AccessStore } from './store/store.js';

/** What the entry file builds for the handlers. */
export interface AccessParts {
  journal: Journal;
  eraser: Eraser;
  store: AccessStore;
  settings: AccessSettings;
}

/** Some of the calls of AdminService. */
export type AdminCalls<K extends keyof Handlers<AdminServiceDefinition>> = Pick<
  Handlers<AdminServiceDefinition>,
  K
>;
