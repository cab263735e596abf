import { once } from 'node:events';
import { credentials, makeGenericClientConstructor, Metadata } from '@grpc/grpc-js';
import { service as healthService } from 'grpc-health-check';
import { platformError } from '../../services/platform/error-codes.js';
import { GalleryError } from '../../services/platform/errors.js';
import { packageFile } from '../../services/platform/package-files.js';
import { currentRequestId, withRequestId } from '../../services/platform/request-id.js';
import { createPeers } from '../../services/platform/rpc/client.js';
import { CATALOG } from '../../services/platform/rpc/contracts.js';
import { startRpcServer } from '../../services/platform/rpc/server.js';
import { endpoint } from '../../services/platform/rpc/endpoint.js';
import { createInProcessPeers } from '../../services/platform/rpc/in-process.js';
import { MAX_MESSAGE_BYTES } from '../../services/platform/rpc/settings.js';
import { isUnknownCall } from '../../services/platform/rpc/status-names.js';
import { fromStatus } from '../../services/platform/rpc/status.js';
import { newToken } from '../../services/platform/secrets.js';
import { certificateFor } from '../support/certificates.js';
import { describeWith } from '../support/servers/describe-with.js';
import { freePort, isListening } from '../support/servers/ports.js';
import { OPENSSL } from '../support/servers/programs.js';
import { startServer } from '../support/servers/server.js';
import { log } from '../support/services.js';
import { until } from '../support/wait.js';

const token = newToken();
const cleanUps = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

async function serve(handlers = { GetRevision: () => ({ revision: 1 }) }, security = { token }) {
  const server = await startRpcServer('127.0.0.1', 0, security, log);
  server.add([endpoint(CATALOG, handlers)]);
  cleanUps.push(() => server.stop(0));
  return server;
}

function clientOf(servers, security = { token }) {
  const peers = createPeers(() => servers.map(({ port }) => `127.0.0.1:${port}`).join(), security);
  cleanUps.push(() => peers.close());
  return peers.client(CATALOG);
}

const UNAVAILABLE = { kind: 'unavailable', message: 'The catalog service is not available just now.' };

test('a call with another token never reaches its handler', async () => {
  let calls = 0;
  const server = await serve({ GetRevision: () => ({ revision: ++calls }) });
  for (const wrong of ['', newToken()]) {
    await expect(clientOf([server], { token: wrong }).GetRevision({})).rejects.toMatchObject(UNAVAILABLE);
  }
  expect(await clientOf([server]).GetRevision({})).toMatchObject({ revision: 1 });
});

function inProcess(handlers) {
  const peers = createInProcessPeers(log);
  peers.add([endpoint(CATALOG, handlers)]);
  cleanUps.push(() => peers.close());
  return peers.client(CATALOG);
}

describe.each([
  ['over gRPC', async (handlers) => clientOf([await serve(handlers)])],
  ['within one process', inProcess],
])('%s', (_way, connect) => {
  test('a refusal keeps its kind, its code and its words, and a fault tells nothing', async () => {
    let error;
    const client = await connect({ EditAlbum: () => Promise.reject(error) });
    for (const kind of ['invalid', 'unauthenticated', 'not-found', 'conflict', 'rate-limited', 'busy']) {
      const said = {
        code: 'album-unknown',
        parameters: { name: 'Été\n写真' },
        message: 'No “Été” 100%\n写真.',
      };
      error = new GalleryError(kind, said);
      await expect(client.EditAlbum({})).rejects.toMatchObject({ kind, ...said });
    }
    error = new TypeError('a private path');
    await expect(client.EditAlbum({})).rejects.toMatchObject(UNAVAILABLE);
  });

  test('a value of any length crosses, cut short', async () => {
    const error = platformError('queue-unavailable', { detail: '写'.repeat(100_000) });
    const client = await connect({ EditAlbum: () => Promise.reject(error) });
    const parameters = { detail: '写'.repeat(1000) };
    await expect(client.EditAlbum({})).rejects.toMatchObject({ code: 'queue-unavailable', parameters });
  });

  test('the request id follows a call', async () => {
    let id;
    const client = await connect({ GetRevision: () => ({ revision: (id = currentRequestId()).length }) });
    await withRequestId('request-1234', () => client.GetRevision({}));
    expect(id).toBe('request-1234');
  });

  test('a deadline or a caller who gives up ends the call on both sides', async () => {
    const signals = [];
    const hang = (_request, { signal }) => once(signals[signals.push(signal) - 1], 'abort');
    const client = await connect({ EditAlbum: hang });
    const caller = new AbortController();
    const abandoned = client.EditAlbum({}, { signal: caller.signal, deadlineMs: 100_000 });
    await until('the call to arrive', () => signals.length === 1);
    caller.abort();
    await expect(abandoned).rejects.toMatchObject(UNAVAILABLE);
    await expect(client.EditAlbum({}, { deadlineMs: 200 })).rejects.toMatchObject(UNAVAILABLE);
    await until('the handlers to be told', () => signals.every(({ aborted }) => aborted));
  });

  test('only a call that is safe to repeat is tried again', async () => {
    const calls = { GetRevision: 0, EditAlbum: 0 };
    const failOnce = (name) => () => {
      if (++calls[name] === 1) throw platformError('database-unavailable');
      return {};
    };
    const client = await connect({ GetRevision: failOnce('GetRevision'), EditAlbum: failOnce('EditAlbum') });
    await client.GetRevision({});
    await expect(client.EditAlbum({})).rejects.toThrow('The database is not available just now.');
    expect(calls).toEqual({ GetRevision: 2, EditAlbum: 1 });
  });

  test('each side gets a copy of a message, with its defaults filled in and nothing unknown', async () => {
    let received;
    const album = { id: 7, unknown: true };
    const client = await connect({ GetAlbums: (request) => ((received = request), { albums: [album] }) });
    const request = { ids: [7], unknown: true };
    const { albums } = await client.GetAlbums(request);
    expect(received).toEqual({ ids: [7] });
    expect(received.ids).not.toBe(request.ids);
    expect(albums).toMatchObject([{ id: 7, name: '', missing: false }]);
    expect(albums[0]).not.toHaveProperty('unknown');
  });

  test('a call that nothing answers is known as such', async () => {
    const error = await (await connect({})).GetRevision({}).catch((thrown) => thrown);
    expect([error.kind, isUnknownCall(error)]).toEqual(['unavailable', true]);
  });

  test('an answer past the limit is refused', async () => {
    const client = await connect({
      GetPlaceholders: () => ({ records: Buffer.alloc(MAX_MESSAGE_BYTES + 1) }),
    });
    await expect(client.GetPlaceholders({}, { deadlineMs: 100_000 })).rejects.toMatchObject(UNAVAILABLE);
  });

  test('calls that follow each other let other work in between', async () => {
    const client = await connect({ GetRevision: () => ({ revision: 1 }) });
    const other = { done: false };
    setImmediate(() => (other.done = true));
    for (let call = 0; call < 100_000 && !other.done; call++) await client.GetRevision({});
    expect(other.done).toBe(true);
  });
});

test('a refusal of an earlier release keeps its English, and has no code', () => {
  const metadata = new Metadata();
  metadata.set('vitrine-error', 'conflict');
  const error = fromStatus({ metadata, details: 'A scan is running.' }, 'catalog');
  expect(error).toMatchObject({ kind: 'conflict', code: '', parameters: {}, message: 'A scan is running.' });
});

test('an old channel gives way to one that finds new replicas, and its calls in hand go on', async () => {
  let finish;
  const old = await serve({ EditAlbum: () => new Promise((resolve) => (finish = resolve)) });
  let { port } = old;
  const peers = createPeers(() => `127.0.0.1:${port}`, { token }, 0);
  cleanUps.push(() => peers.close());
  const client = peers.client(CATALOG);
  const inHand = client.EditAlbum({}, { deadlineMs: 60_000 });
  await until('the call to arrive', () => finish);

  ({ port } = await serve());
  for (let call = 0; call < 3; call++) expect(await client.GetRevision({})).toMatchObject({ revision: 1 });
  finish({ album: { id: 7 } });
  expect(await inHand).toMatchObject({ album: { id: 7 } });
});

test('a server that stops finishes the calls in hand', async () => {
  let finish;
  const server = await serve({ GetRevision: () => new Promise((resolve) => (finish = resolve)) });
  const call = clientOf([server]).GetRevision({});
  await until('the call to arrive', () => finish);
  const stopped = server.stop(60_000);
  finish({ revision: 5 });
  expect(await call).toMatchObject({ revision: 5 });
  await stopped;
});

test('the health protocol answers without the token', async () => {
  const server = await serve();
  const Health = makeGenericClientConstructor(healthService, 'Health');
  const health = new Health(`127.0.0.1:${server.port}`, credentials.createInsecure(), {
    'grpc.enable_http_proxy': 0,
  });
  cleanUps.push(() => health.close());
  const status = () =>
    new Promise((resolve) => health.Check({}, (error, answer) => resolve(error ?? answer.status)));
  expect(await status()).toBe('NOT_SERVING');
  server.setServing(true);
  expect(await status()).toBe('SERVING');
});

/** A process that answers with its port. */
async function startReplica() {
  const port = await freePort();
  const program = `
    const [folder, port, token] = process.argv.slice(1);
    const { startRpcServer } = await import(folder + 'server.js');
    const { endpoint } = await import(folder + 'endpoint.js');
    const { CATALOG } = await import(folder + 'contracts.js');
    const server = await startRpcServer('127.0.0.1', port, { token }, { debug() {} });
    server.add([endpoint(CATALOG, { GetRevision: () => ({ revision: Number(port) }) })]);`;
  const args = ['--input-type=module', '-e', program, packageFile('dist/platform/rpc/'), `${port}`, token];
  const replica = await startServer({ command: process.execPath, args, ready: () => isListening(port) });
  cleanUps.push(replica.stop);
  return { ...replica, port };
}

test('calls are spread over replicas, and avoid one that is killed or frozen until it is back', async () => {
  const [steady, shaky] = await Promise.all([startReplica(), startReplica()]);
  const client = clientOf([steady, shaky]);
  async function answerers(deadlineMs) {
    const answers = await Promise.all(
      Array.from({ length: 6 }, () => client.GetRevision({}, { deadlineMs })),
    );
    return [...new Set(answers.map(({ revision }) => revision))];
  }
  const both = () => until('both to answer', async () => (await answerers()).length === 2);

  await both();
  await shaky.kill();
  expect(await answerers()).toEqual([steady.port]);
  await shaky.start();
  await both();
  shaky.freeze();
  expect(await until('the frozen one to be left out', () => answerers(1000))).toEqual([steady.port]);
  shaky.thaw();
  await both();
});

describeWith([OPENSSL], 'gRPC with mutual TLS', () => {
  test('takes only a client of the same authority that expects its name', async () => {
    const tls = { ...certificateFor('vitrine'), serverName: 'vitrine' };
    const server = await serve(undefined, { token, tls });
    expect(await clientOf([server], { token, tls }).GetRevision({})).toMatchObject({ revision: 1 });
    const others = [
      undefined,
      { ...tls, cert: null, key: null },
      { ...tls, ...certificateFor('vitrine'), ca: tls.ca },
      { ...tls, serverName: 'other' },
    ];
    for (const other of others) {
      await expect(clientOf([server], { token, tls: other }).GetRevision({})).rejects.toMatchObject(
        UNAVAILABLE,
      );
    }
  });
});
