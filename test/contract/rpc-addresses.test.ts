import dns from 'node:dns';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { jest } from '@jest/globals';
import { createPeers } from '../../services/platform/rpc/client.js';
import { CATALOG } from '../../services/platform/rpc/contracts.js';
import { startRpcServer } from '../../services/platform/rpc/server.js';
import { endpoint } from '../../services/platform/rpc/endpoint.js';
import { newToken } from '../../services/platform/secrets.js';
import { LOOPBACK_RANGE } from '../support/kubernetes/network.js';
import { describeWith } from '../support/servers/describe-with.js';
import { freePort } from '../support/servers/ports.js';
import { log } from '../support/services.js';
import { until } from '../support/wait.js';

const token = newToken();
const [OLD, NEW] = ['127.0.0.2', '127.0.0.3'];
/** A call that waited for the silent address would outlast the test. */
const PATIENT = { deadlineMs: 600_000 };

describeWith([LOOPBACK_RANGE], 'a service whose name gets a new address', () => {
  let cleanUps, port, client, answers, lookUp;

  async function serve(host, at, handlers) {
    const server = await startRpcServer(host, at, { token }, log);
    server.add([endpoint(CATALOG, handlers)]);
    cleanUps.push(() => server.stop(0));
    return server;
  }

  /** The old pod. Once silent, it closes nothing and passes nothing on, and counts what is sent to it. */
  async function startOldPod(handlers) {
    const behind = await serve('127.0.0.1', 0, handlers);
    const pod = { silent: false, unanswered: 0 };
    const front = createServer((socket) => {
      const onward = connect(behind.port, '127.0.0.1');
      socket.on('data', (bytes) => (pod.silent ? (pod.unanswered += 1) : onward.write(bytes)));
      onward.on('data', (bytes) => pod.silent || socket.write(bytes));
      for (const end of [socket, onward]) {
        end.on('error', () => undefined);
        cleanUps.push(() => end.destroy());
      }
    });
    await once(front.listen(port, OLD), 'listening');
    cleanUps.push(() => front.close());
    return pod;
  }

  beforeEach(async () => {
    [cleanUps, port, answers] = [[], await freePort(), () => [OLD]];
    lookUp = jest
      .spyOn(dns.promises, 'lookup')
      .mockImplementation(async () => answers().map((address) => ({ address, family: 4 })));
    const peers = createPeers(() => `catalog.test:${port}`, { token }, Infinity);
    cleanUps.push(() => peers.close());
    client = peers.client(CATALOG);
    await serve(NEW, port, { GetRevision: () => ({ revision: 2 }), EditAlbum: () => ({ album: { id: 2 } }) });
  });
  afterEach(async () => {
    await Promise.all(cleanUps.map((cleanUp) => cleanUp()));
    lookUp.mockRestore();
  });

  test.each(['a connection that went silent', 'a connect that hangs'])(
    'is reached after %s',
    async (fault) => {
      const pod = await startOldPod({ GetRevision: () => ({ revision: 1 }) });
      if (fault.includes('silent')) expect(await client.GetRevision({})).toMatchObject({ revision: 1 });
      pod.silent = true;
      const waiting = client.GetRevision({}, PATIENT);
      await until('the old address to be tried', () => pod.unanswered > 0);
      answers = () => [NEW];
      expect(await waiting).toMatchObject({ revision: 2 });
      expect(await client.EditAlbum({}, PATIENT)).toMatchObject({ album: { id: 2 } });
    },
  );

  test('is reached when only the channel was told the old address', async () => {
    (await startOldPod({})).silent = true;
    // The watch asks first, and the channel second.
    answers = () => (lookUp.mock.calls.length === 2 ? [OLD] : [NEW]);
    expect(await client.GetRevision({}, PATIENT)).toMatchObject({ revision: 2 });
  });

  test('finishes a change at the old address, which is never sent twice', async () => {
    let finish;
    await startOldPod({
      GetRevision: () => ({ revision: 1 }),
      EditAlbum: () => new Promise((resolve) => (finish = resolve)),
    });
    const change = client.EditAlbum({}, PATIENT);
    await until('the call to arrive', () => finish);
    answers = () => [NEW];
    await until('the new address', async () => (await client.GetRevision({})).revision === 2);
    finish({ album: { id: 1 } });
    expect(await change).toMatchObject({ album: { id: 1 } });
  });

  test('keeps its connection while DNS fails', async () => {
    await startOldPod({ GetRevision: () => ({ revision: 1 }) });
    await client.GetRevision({});
    const asked = lookUp.mock.calls.length;
    lookUp.mockRejectedValue(new Error('no answer'));
    await until('a look-up to fail', () => lookUp.mock.calls.length > asked);
    expect(await client.GetRevision({})).toMatchObject({ revision: 1 });
  });
});
