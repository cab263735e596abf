import { createServer } from 'node:http';
import { collectDefaultMetrics, register } from 'prom-client';
import { answerHealth } from '../platform/health.js';
import { drain, listen } from '../platform/http-port.js';

/** Serves probes and metrics on a port of their own. Returns what stops it. */
export async function startOps(
  host: string,
  port: number,
  ready: () => Promise<void>,
): Promise<() => Promise<void>> {
  collectDefaultMetrics();
  const health = answerHealth(ready);
  const server = createServer((request, response) => {
    if (request.url === '/healthz' || request.url === '/readyz') return health(request, response);
    if (request.url !== '/metrics') return void response.writeHead(404).end();
    register.metrics().then(
      (metrics) => response.writeHead(200, { 'Content-Type': register.contentType }).end(metrics),
      () => response.writeHead(500).end(),
    );
  });
  await listen(server, host, port, 'GALLERY_OPS_PORT');
  return () => drain(server, 0);
}
