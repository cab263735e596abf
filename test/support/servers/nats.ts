import { newToken } from '../../../services/platform/secrets.js';
import { removeFolder, temporaryFolder } from '../files.js';
import { freePort, isListening } from './ports.js';
import { NATS } from './programs.js';
import { startServer } from './server.js';

/** NATS with JetStream. Its `url` holds the user and the password that it demands. */
export async function startNats() {
  const folder = temporaryFolder();
  const port = await freePort();
  const password = `p${newToken()}`;
  const server = await startServer({
    command: NATS.path(),
    args: ['-a', '127.0.0.1', '-p', `${port}`, '-js', '-sd', folder, '--user', 'vitrine', '--pass', password],
    folder,
    ready: () => isListening(port),
  });
  return {
    ...server,
    port,
    url: `nats://vitrine:${password}@127.0.0.1:${port}`,
    /** Starts it again with an empty store. */
    async wipe() {
      await server.kill();
      removeFolder(folder);
      await server.start();
    },
  };
}
