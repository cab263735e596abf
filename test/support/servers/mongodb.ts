import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { temporaryFolder } from '../files.js';
import { freePort, isListening } from './ports.js';
import { MONGODB } from './programs.js';
import { startServer } from './server.js';

function newDatabaseAt(url) {
  return url.replace(/^(\S+?\/\/[^/?]+)[^?]*/, `$1/vitrine_test_${randomUUID().replaceAll('-', '')}`);
}

/** The server of TEST_MONGODB_URL is not ours to kill or freeze. Only the databases made here are dropped. */
function borrow(url) {
  const made = [];
  return {
    kind: 'external',
    newDatabase: () => made[made.push(newDatabaseAt(url)) - 1],
    async stop() {
      const { default: mongoose } = await import('mongoose');
      for (const database of made) {
        const connection = await mongoose.createConnection(database).asPromise();
        await connection.dropDatabase();
        await connection.close();
      }
    },
  };
}

/** `newDatabase()` gives the URL of an empty database. `kind` is `mongod`, `secantusdb` or `external`. */
export async function startMongo() {
  if (process.env.TEST_MONGODB_URL) return borrow(process.env.TEST_MONGODB_URL);
  const command = MONGODB.path();
  const folder = temporaryFolder();
  const port = await freePort();
  const kind = basename(command) === 'mongod' ? 'mongod' : 'secantusdb';
  const args =
    kind === 'mongod'
      ? ['--bind_ip', '127.0.0.1', '--port', `${port}`, '--dbpath', folder, '--nounixsocket', '--quiet']
      : ['--host', '127.0.0.1', '--port', `${port}`, '--storage-path', folder, '--standalone'];
  const server = await startServer({ command, args, folder, ready: () => isListening(port) });
  return { ...server, kind, port, newDatabase: () => newDatabaseAt(`mongodb://127.0.0.1:${port}`) };
}
