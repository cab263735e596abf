import { packageFile } from '../../../services/platform/package-files.js';
import { freePort, isListening } from '../../support/servers/ports.js';
import { startServer } from '../../support/servers/server.js';
import { atEnd } from '../run.js';

/** The bare `node:http` server. It has nginx send the JPEGs that are in `folder` when it starts. */
export async function barePeer(folder) {
  const port = await freePort();
  return {
    port,
    url: `http://127.0.0.1:${await freePort()}`,
    location: `location /files/ { internal; default_type image/jpeg; alias "${folder}/"; }`,
    async start() {
      const args = [packageFile('test/bench/peers/bare-server.js'), String(port), folder];
      atEnd((await startServer({ command: process.execPath, args, ready: () => isListening(port) })).stop);
    },
  };
}
