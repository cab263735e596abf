import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { register } from 'prom-client';
import { MAX_ATTEMPTS } from '../../services/platform/bus/bus.js';
import { createNatsBus } from '../../services/platform/bus/nats/bus.js';
import { parseNatsUrl } from '../../services/platform/bus/nats/settings.js';
import { busSettings, openBus } from '../../services/platform/bus/open.js';
import {
  ACCESS_CHANGED,
  CATALOG_CHANGED,
  RENDER_JOBS,
  SCAN_JOBS,
} from '../../services/platform/bus/subjects.js';
import { currentRequestId, withRequestId } from '../../services/platform/request-id.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startNats } from '../support/servers/nats.js';
import { NATS } from '../support/servers/programs.js';
import { log } from '../support/services.js';
import { until } from '../support/wait.js';

/** A queue whose jobs are plain text. */
const TEXTS = {
  kind: 'queue',
  name: 'texts',
  encode: Buffer.from,
  decode: (bytes) => String(Buffer.from(bytes)),
};

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

function closedLater(bus) {
  cleanUps.push(() => bus.close());
  return bus;
}

/** Starts a worker, and records what it is given. */
function work(bus, run = () => undefined, concurrency = 1) {
  const seen = { tries: [], givenUp: [] };
  const stop = bus.work(TEXTS, {
    concurrency,
    async run(job, context) {
      seen.tries.push([job, context.attempt]);
      await run(job, context);
    },
    giveUp: async (job, reason) => void seen.givenUp.push([job, reason]),
  });
  cleanUps.push(stop);
  return { ...seen, stop };
}

const drained = (bus) => until('an empty queue', async () => (await bus.depth(TEXTS)) === 0);
const untilStopped = (_job, { signal }) => once(signal, 'abort').then(() => signal.throwIfAborted());

function busContract(variables) {
  let bus;
  beforeEach(async () => {
    bus = closedLater(await openBus(loadSettings(busSettings, variables()), log));
    await bus.check();
  });

  test('an event reaches the subscribers of its topic, also past one that throws', async () => {
    const heard = [];
    bus.subscribe(ACCESS_CHANGED, () => JSON.parse('{'));
    bus.subscribe(ACCESS_CHANGED, () => heard.push('left'))();
    bus.subscribe(CATALOG_CHANGED, () => heard.push('other topic'));
    bus.subscribe(ACCESS_CHANGED, ({ revision }) => heard.push(revision));
    for (const revision of [7, 8]) bus.publish(ACCESS_CHANGED, { revision });
    await until('both events', () => heard.includes(8));
    expect(heard).toEqual([7, 8]);
  });

  test('jobs wait for workers, and each goes to one of them', async () => {
    const jobs = Array.from({ length: 20 }, (_, n) => `job ${n}`);
    for (const job of jobs) await bus.enqueue(TEXTS, job);
    expect(await bus.depth(TEXTS)).toBe(20);
    const workers = [work(bus), work(bus)];
    await drained(bus);
    expect(workers.flatMap(({ tries }) => tries.map(([job]) => job)).sort()).toEqual(jobs.sort());
  });

  test('a worker holds no more jobs than it has slots', async () => {
    for (const job of 'abc') await bus.enqueue(TEXTS, job);
    const slow = work(bus, untilStopped, 2);
    await until('two jobs in hand', () => slow.tries.length === 2);
    const other = work(bus);
    await until('the third job', () => other.tries.length === 1);
    expect([slow.tries.length, other.tries]).toEqual([2, [['c', 1]]]);
  });

  test('a job that keeps failing is given up with the cause, and holds no other up', async () => {
    const { tries, givenUp } = work(
      bus,
      (job) => job === 'poison' && Promise.reject(new Error('Not a photo.')),
    );
    for (const job of ['poison', 'good']) await bus.enqueue(TEXTS, job);
    await drained(bus);
    expect(tries.filter(([job]) => job === 'poison').map(([, attempt]) => attempt)).toEqual([1, 2, 3]);
    expect(tries).toContainEqual(['good', 1]);
    expect(givenUp).toEqual([['poison', 'Not a photo.']]);
  });

  test('a worker that stops hands its job back, at no cost and with its request id', async () => {
    await withRequestId('request-1234', () => bus.enqueue(TEXTS, 'long'));
    const first = work(bus, untilStopped);
    await until('the job to start', () => first.tries.length === 1);
    await first.stop();
    const ids = [];
    const second = work(bus, () => ids.push(currentRequestId()));
    await drained(bus);
    expect([second.tries, ids]).toEqual([[['long', 1]], ['request-1234']]);
  });

  test('a job that cannot be decoded is dropped', async () => {
    const { tries } = work({ work: (_, worker) => bus.work({ ...TEXTS, decode: SCAN_JOBS.decode }, worker) });
    await bus.enqueue(TEXTS, Buffer.of(0xff, 0xff));
    await drained(bus);
    expect(tries).toEqual([]);
  });

  test('the depth of each queue is a metric', async () => {
    await bus.enqueue(RENDER_JOBS, {});
    const metric = await register.getSingleMetricAsString('vitrine_queue_depth');
    expect(metric).toContain('vitrine_queue_depth{queue="render"} 1');
    expect(metric).toContain('vitrine_queue_depth{queue="scan"} 0');
  });
}

describe('the in-process bus', () => busContract(() => ({})));

describeWith([NATS], 'the NATS bus', () => {
  let nats, prefix;
  beforeAll(async () => (nats = await startNats()));
  beforeEach(() => (prefix = randomUUID()));
  afterAll(() => nats?.stop());

  const open = (url = nats.url) =>
    closedLater(createNatsBus({ address: parseNatsUrl(url), prefix, replicas: 1, ackWaitMs: 1000 }, log));
  const reachable = (bus) => until('NATS', () => bus.check().then(() => true));

  describe('the contract', () =>
    busContract(() => ({ GALLERY_NATS_URL: nats.url, GALLERY_NATS_PREFIX: prefix })));

  test('a job outlives a worker that dies, and is given up once it has ended too many', async () => {
    const bus = open();
    await bus.enqueue(TEXTS, 'fatal');
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt += 1) {
      const doomed = open();
      const { tries } = work(doomed, untilStopped);
      await until('the job to start', () => tries.length > 0);
      await doomed.close();
      expect(tries).toEqual([['fatal', attempt]]);
    }
    const last = work(bus);
    await drained(bus);
    expect(last).toMatchObject({ tries: [], givenUp: [['fatal', expect.stringContaining('worker ended')]] });
  });

  test('it starts before its server, refuses jobs in an outage, and keeps those that it had taken', async () => {
    const early = open();
    await early.enqueue(TEXTS, 'before');
    await nats.kill();
    const late = open();
    const heard = [];
    late.subscribe(ACCESS_CHANGED, (event) => heard.push(event));
    const { tries } = work(late);
    for (const bus of [early, late]) {
      bus.publish(ACCESS_CHANGED, { revision: 1 });
      await expect(bus.enqueue(TEXTS, 'during')).rejects.toMatchObject({ kind: 'unavailable' });
      await expect(bus.check()).rejects.toThrow('NATS');
    }
    await nats.start();
    await Promise.all([early, late].map(reachable));
    await drained(early);
    expect(tries).toEqual([['before', 1]]);
    early.publish(ACCESS_CHANGED, { revision: 2 });
    await until('the event', () => heard.some(({ revision }) => revision === 2));
  });

  test('it makes its queues again in a store that was wiped', async () => {
    const bus = open();
    const { tries } = work(bus);
    await bus.enqueue(TEXTS, 'before');
    await drained(bus);
    await nats.wipe();
    await reachable(bus);
    await bus.enqueue(TEXTS, 'after');
    await drained(bus);
    expect(tries.map(([job]) => job)).toEqual(['before', 'after']);
  });

  test('a frozen server is a refusal, not a wait', async () => {
    const bus = open();
    await bus.check();
    nats.freeze();
    await expect(bus.enqueue(TEXTS, 'a').finally(nats.thaw)).rejects.toMatchObject({ kind: 'unavailable' });
  });

  test('a wrong password is named as the cause', async () => {
    await expect(open(`nats://vitrine:wrong@127.0.0.1:${nats.port}`).check()).rejects.toThrow(
      /Authorization/,
    );
  });
});

test.each([
  ['nats://a', { servers: ['a:4222'], tls: false }],
  [
    'tls://u:p%40@a:1, tls://b:2',
    { servers: ['a:1', 'b:2'], tls: true, credentials: { user: 'u', pass: 'p@' } },
  ],
  ['nats://token@a', { credentials: { token: 'token' } }],
])('the address %s is understood', (url, address) => {
  expect(parseNatsUrl(url)).toMatchObject(address);
});
