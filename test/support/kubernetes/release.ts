import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from '../files.js';
import { startMongo } from '../servers/mongodb.js';
import { removeSockets } from '../servers/s3.js';
import { portOf, renderChart } from './chart.js';
import { createNetwork, freeRange } from './network.js';
import { createPod, runContainer } from './pod.js';

/** The chart's MongoDB needs its image, so a test server answers for it, at the one address that would reach it. */
function mongoAddress(chart) {
  const { spec } = chart.template('mongodb');
  const { metadata, spec: service } = chart.one('Service', 'mongodb');
  const [{ port, targetPort }] = service.ports;
  portOf(spec, targetPort);
  return `mongodb://vitrine:${chart.environmentOf(spec.containers[0]).PASSWORD}@${metadata.name}:${port}/vitrine`;
}

/**
 * Does for the chart what Kubernetes would, with processes on loopback. `claims` names the folder of each
 * volume claim, and `objects` are Secrets that the operator made. The gallery lives at its first nginx, under `path`.
 * `fillDatabase` is given the database's address before any pod starts.
 */
export async function installChart({ values, path = '', claims = {}, objects = [], fillDatabase }) {
  const range = await freeRange();
  const url = `http://${range(2)}:8080${path}`;
  const chart = renderChart({ url, ...values }, objects);
  const network = await createNetwork(chart);
  const root = temporaryFolder();
  // nginx's workers may run as another user.
  chmodSync(root, 0o755);

  const mongodb = await startMongo();
  const [bundled, database] = [mongoAddress(chart), mongodb.newDatabase()];
  await fillDatabase?.(database);
  const placeOf = ({ spec, component }, number) => ({
    chart,
    network,
    claims,
    spec,
    ip: range(number),
    folder: join(root, `${component}-${number}`),
    redirect: (value) => (value === bundled ? database : value),
  });

  const replicas = chart.templates
    .filter(({ owner, component }) => owner.spec.selector && component !== 'mongodb')
    .sort((a, b) => Number(b.component === 'nginx') - Number(a.component === 'nginx'))
    .flatMap((template) => Array(template.owner.spec.replicas ?? 1).fill(template));
  replicas.forEach((template, index) => network.join(template, range(index + 2)));
  const pods = replicas.map((template, index) => createPod(template.component, placeOf(template, index + 2)));

  async function stop() {
    await Promise.all(pods.map((pod) => pod.kill()));
    await mongodb.stop();
    removeFolder(root);
    removeSockets(network.privatePorts);
  }

  // All at once, since they must start in any order.
  await Promise.all(pods.map((pod) => pod.start())).catch(async (error) => {
    const logs = pods.map((pod) => `${pod.component}: ${pod.logs().slice(-1000)}`);
    await stop();
    throw new Error(`${error.message.slice(0, 2000)}\n${logs.join('\n')}`);
  });

  return {
    url,
    chart,
    mongodb,
    database,
    /** The pods of a component, or all of them. */
    pods: (component) => pods.filter((pod) => !component || pod.component === component),
    /** Runs the pod of the CronJob `scan` or of the hook `test`. */
    async runJob(component) {
      const template = chart.template(component);
      const { initContainers = [], containers } = template.spec;
      let outcome;
      for (const container of [...initContainers, ...containers]) {
        outcome = await runContainer(container, { ...placeOf(template, 254), folder: root });
        if (outcome.status !== 0) break;
      }
      return outcome;
    },
    stop,
  };
}
