import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Parts } from '../parts.js';

export interface MediaRoutes {
  /** Returns undefined, and does nothing, when the route is not one of these. */
  handle(request: IncomingMessage, response: ServerResponse, route: string): Promise<void> | undefined;
  /** Other origins that browsers are sent to for photos. */
  origins: string[];
}

export function mediaRoutes(_parts: Parts): MediaRoutes {
  return { handle: () => undefined, origins: [] };
}
