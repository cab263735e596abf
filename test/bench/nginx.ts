import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vitrine } from '../support/processes.js';
import { isListening } from '../support/servers/ports.js';
import { NGINX } from '../support/servers/programs.js';
import { startServer } from '../support/servers/server.js';
import { atEnd, scratchFolder } from './run.js';

/** A peer has the `port` that it listens on, the `url` that nginx gives it, and a `location` for its files. */
function serverOf({ port, url, location }) {
  return `
    upstream peer_${port} { server 127.0.0.1:${port}; keepalive 64; }
    server {
      listen ${new URL(url).host};
      location / {
        proxy_set_header Host $http_host;
        proxy_set_header Connection "";
        proxy_pass http://peer_${port};
      }
      ${location}
    }`;
}

/** Runs what `vitrine nginx-config` prints for these settings, with a server added for each peer. */
export async function startNginx(settings, peers = []) {
  const dir = scratchFolder();
  const { host, port } = new URL(settings.GALLERY_URL);
  const flags = ['--listen', host, '--gateway', `127.0.0.1:${settings.GALLERY_PORT}`, '--dir', dir];
  const { status, stdout, output } = await vitrine(['nginx-config', ...flags], { env: settings });
  assert.equal(status, 0, output);
  const file = join(dir, 'nginx.conf');
  writeFileSync(file, `${stdout.trimEnd().slice(0, -1)}${peers.map(serverOf).join('')}\n}\n`);
  const server = await startServer({
    command: NGINX.path(),
    args: ['-e', 'stderr', '-c', file, '-g', 'daemon off;'],
    ready: () => isListening(Number(port)),
  });
  atEnd(server.stop);
  return server;
}
