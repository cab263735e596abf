import type { Endpoint } from './rpc/endpoint.js';

/** What each service's entry file returns. Starting one never waits for another service or a server. */
export interface Service {
  endpoints: Endpoint[];
  /** Rejects, with the cause, while the service cannot do its work. */
  ready(): Promise<void>;
  /** Finishes or hands back the work in hand. */
  stop(): Promise<void>;
}
