import type { IncomingMessage, ServerResponse } from 'node:http';
import { Histogram } from 'prom-client';
import type { Log } from '../../platform/log.js';
import { requestIdOf } from '../../platform/request-id.js';

const AREAS =
  /^\/(album|collections?|photo|year|latest|timeline|search|map|resized|original|video|export|link|auth|admin|api|assets)\//;

const requestSeconds = new Histogram({
  name: 'vitrine_http_request_seconds',
  help: 'HTTP requests that the gateway answered, by the first part of the route and by status.',
  labelNames: ['route', 'status'],
  buckets: [0.005, 0.025, 0.1, 0.5, 2, 10],
});

/** Counts a request and logs it. A link's token and a query never reach the log. */
export function observe(request: IncomingMessage, response: ServerResponse, route: string, log: Log): void {
  const startedAt = performance.now();
  response.on('close', () => {
    const ms = performance.now() - startedAt;
    const area = AREAS.exec(route)?.[1] ?? (/^\/(\?|$)/.test(route) ? 'index' : 'other');
    const status = response.statusCode;
    requestSeconds.observe({ route: area, status }, ms / 1000);
    const level = (area === 'resized' || area === 'assets') && status < 400 ? 'debug' : 'info';
    if (!log.isLevelEnabled(level)) return;
    // A mistyped link is an unknown route that still holds a token.
    const path = route.replace(/\?.*/s, '').replace(/[\w-]{22,}/g, '...');
    log[level](
      { requestId: requestIdOf(request), method: request.method, path, status, ms: Math.round(ms) },
      'request',
    );
  });
}
