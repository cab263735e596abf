import type { RecipientServiceDefinition } from '../generated/access.js';
import type { Log } from '../platform/log.js';
import type { Client, Peers } from '../platform/rpc/peers.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import type { Outbox } from './outbox.js';
import type { MailSettings } from './settings.js';
import type { Smtp } from './smtp.js';
import type { MailStore } from './store/store.js';

/** What the entry file builds for the rest. */
export interface MailParts {
  settings: MailSettings;
  /** What every link starts with, without a last slash. No request ever has a say in it. */
  galleryUrl: string;
  peers: Peers;
  access: Client<RecipientServiceDefinition>;
  cache: ReadableStorage;
  store: MailStore;
  outbox: Outbox;
  smtp: Smtp;
  /** Signs the links that unsubscribe. */
  secret: string;
  log: Log;
}
