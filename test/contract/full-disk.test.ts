import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Client } from 'minio';
import mongoose from 'mongoose';
import { createQueries } from '../../services/catalog/store/sqlite/queries.js';
import { KeptArchives } from '../../services/export/kept-archives.js';
import { failureOf } from '../../services/gateway/http/failures.js';
import { openSqlite } from '../../services/platform/database/sqlite.js';
import { fullDisk } from '../../services/platform/full-disk.js';
import { createPeers } from '../../services/platform/rpc/client.js';
import { CATALOG } from '../../services/platform/rpc/contracts.js';
import { startRpcServer } from '../../services/platform/rpc/server.js';
import { endpoint } from '../../services/platform/rpc/endpoint.js';
import { newToken } from '../../services/platform/secrets.js';
import { createFolderStorage } from '../../services/platform/storage/folder.js';
import { persist } from '../../services/platform/storage/s3/requests.js';
import { noteVersion } from '../../services/resizer/sweep.js';
import { removeFolder } from '../support/files.js';
import { log } from '../support/services.js';
import { until } from '../support/wait.js';

const FULL = { code: 'disk-full', message: 'The disk is full.' };
const folder = mkdtempSync(join(tmpdir(), 'vitrine-full-'));
afterAll(() => removeFolder(folder));

/** A cache folder whose writes end in this error of the system. A really full disk needs the right to mount one. */
function cacheFailingWith(code) {
  const cache = createFolderStorage(join(folder, 'cache'), { role: 'cache' });
  const failing = () =>
    new Readable({
      read() {
        this.destroy(Object.assign(new Error(code), { code }));
      },
    });
  return {
    ...cache,
    write: (key, _content, options) => cache.write(key, failing(), { ...options, size: 1 }),
  };
}

test('a database with no room says so, from SQLite to the HTTP answer', async () => {
  const database = openSqlite(join(folder, 'small.db'), ['CREATE TABLE things (body BLOB)']);
  database.exec('PRAGMA max_page_count = 4');
  const sql = createQueries(database);
  const security = { token: newToken() };
  const server = await startRpcServer('127.0.0.1', 0, security, log);
  const EditAlbum = () => sql.transaction(({ run }) => run('INSERT INTO things VALUES (zeroblob(100000))'));
  server.add([endpoint(CATALOG, { EditAlbum })]);
  const peers = createPeers(() => `127.0.0.1:${server.port}`, security);
  try {
    const failure = await peers.client(CATALOG).EditAlbum({}).catch(failureOf);
    expect(failure).toMatchObject({ status: 503, ...FULL });
  } finally {
    peers.close();
    await server.stop(0);
    await sql.close();
  }
});

test("MongoDB's answers for a full disk are told from its others", () => {
  const answer = (code, message) => fullDisk(new mongoose.mongo.MongoServerError({ code, message }));
  expect(answer(14031, 'Out of disk space')).toMatchObject(FULL);
  expect(answer(8, '28: No space left on device')).toMatchObject(FULL);
  expect(answer(11600, 'interrupted at shutdown')).toBeUndefined();
});

test.each([
  ['ENOSPC', 'disk-full'],
  ['EDQUOT', 'disk-full'],
  ['EIO', 'cache-not-writable'],
])("%s in the cache is the resizer's %s", async (systemCode, code) => {
  const written = noteVersion(cacheFailingWith(systemCode), { contentVersion: 'abcdef', photoId: 1 });
  await expect(written).rejects.toMatchObject({ kind: 'unavailable', code });
});

test('an archive that the cache has no room for is sent whole, and the log says why it is not kept', async () => {
  let logged;
  const limits = { expiryMs: 60_000, maxBytes: 1000 };
  const kept = new KeptArchives(cacheFailingWith('ENOSPC'), limits, { info: ({ err }) => (logged = err) });
  const chunks = kept.copying({ etag: 'a'.repeat(32), size: 3 }, Readable.from([Buffer.from('zip')]));
  expect((await Readable.from(chunks).toArray()).join('')).toBe('zip');
  await until('the log line', () => logged);
  expect(logged).toMatchObject(FULL);
});

test.each([
  [403, 'QuotaExceeded'],
  [400, 'XMinioAdminBucketQuotaExceeded'],
  [507, 'XMinioStorageFull'],
])('a bucket that answers %d %s is full', async (status, code) => {
  const server = createServer((request, response) => {
    request.resume();
    response.writeHead(status, { Connection: 'close' }).end(`<Error><Code>${code}</Code></Error>`);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const place = { endPoint: '127.0.0.1', port: server.address().port, useSSL: false, region: 'us-east-1' };
  const client = new Client({ ...place, accessKey: newToken(), secretKey: newToken() });
  try {
    const written = persist(() => client.putObject('cache', 'key', Buffer.from('x')));
    await expect(written).rejects.toMatchObject({ kind: 'unavailable', code: 'bucket-full' });
  } finally {
    server.close();
  }
});
