import type { RequestListener } from 'node:http';
import { GalleryError } from './errors.js';

/**
 * Answers /healthz and /readyz. Being alive depends on nothing outside the process, so that a server
 * that is down never gets a service restarted.
 */
export function answerHealth(ready: () => Promise<void>): RequestListener {
  return (request, response) => {
    const say = (status: number, text: string): void => {
      response.writeHead(status, {
        'Content-Type': 'text/plain; charset=utf-8',
        'Cache-Control': 'no-store',
      });
      response.end(`${text}\n`);
    };
    if (request.url?.endsWith('/healthz')) return say(200, 'ok');
    ready().then(
      () => say(200, 'ok'),
      (error: unknown) => say(503, error instanceof GalleryError ? error.message : 'Not ready.'),
    );
  };
}
