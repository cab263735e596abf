import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../../services/platform/package-files.js';
import { freePort, isListening } from '../../support/servers/ports.js';
import { startServer } from '../../support/servers/server.js';
import { atEnd, scratchFolder } from '../run.js';

/** The bare `node:http` server, for files in `folder`. It reads them itself, or has nginx send them. */
export async function barePeer(folder, { behindNginx }) {
  const port = await freePort();
  return {
    port,
    url: `http://127.0.0.1:${behindNginx ? await freePort() : port}`,
    location: `location /files/ { internal; default_type image/webp; alias "${folder}/"; }`,
    async start(keys) {
      const list = join(scratchFolder(), 'keys');
      writeFileSync(list, keys.join('\n'));
      const program = packageFile('test/bench/peers/bare-server.js');
      const args = [program, String(port), folder, list, behindNginx ? 'redirect' : 'read'];
      atEnd((await startServer({ command: process.execPath, args, ready: () => isListening(port) })).stop);
    },
  };
}
