import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { CHART, helm, RELEASED_CHART, renderChart } from '../support/kubernetes/chart.js';
import { CONTROL_PLANE, startControlPlane } from '../support/kubernetes/control-plane.js';
import { launch, outcomeOf } from '../support/processes.js';
import { describeWith } from '../support/servers/describe-with.js';
import { HELM } from '../support/servers/programs.js';
import { until } from '../support/wait.js';

describeWith([HELM, ...CONTROL_PLANE], "the chart, on Kubernetes' API server", () => {
  let plane;
  const account = temporaryFolder();
  beforeAll(async () => (plane = await startControlPlane()));
  afterAll(async () => {
    await plane?.stop();
    removeFolder(account);
  });

  const get = (namespace, ...what) =>
    JSON.parse(plane.kubectl(['-n', namespace, 'get', ...what, '-o', 'json']));
  const upgrade = (namespace, chart, values, ...flags) =>
    helm(
      ['upgrade', '--install', 'gallery', chart, '-n', namespace, '--create-namespace', ...flags],
      values,
      plane.env,
    );
  function secretsOf(namespace) {
    const { items } = get(namespace, 'secrets', '-l', 'app.kubernetes.io/name=vitrine');
    return Object.fromEntries(items.map(({ metadata, data }) => [metadata.name, data]));
  }
  const untilMongoHas = (namespace, image) =>
    until(
      `a pod of ${image}`,
      () => get(namespace, 'pod', 'gallery-vitrine-mongodb-0').spec.containers[0].image === image,
    );
  const withImage = (image) => ({ mongodb: { image } });

  test('an upgrade replaces a server pod that never became ready, and restarts nothing else', async () => {
    upgrade('new', CHART, withImage('registry.example/wrong'));
    await untilMongoHas('new', 'registry.example/wrong');
    const state = () => [secretsOf('new'), get('new', 'deployments').items.map(({ spec }) => spec)];
    const before = state();
    upgrade('new', CHART, withImage('registry.example/right'));
    await untilMongoHas('new', 'registry.example/right');
    expect(state()).toEqual(before);
  });

  test('the released chart upgrades with its secrets and claims, and its stuck pod can be mended', async () => {
    upgrade('old', RELEASED_CHART, withImage('registry.example/wrong'));
    await untilMongoHas('old', 'registry.example/wrong');
    const claims = () => get('old', 'pvc').items.map(({ metadata }) => metadata.uid);
    await until('the claims', () => claims().length === 3);
    const before = [secretsOf('old'), claims()];
    upgrade('old', CHART, {}, '--reuse-values');
    const notes = upgrade('old', CHART, withImage('registry.example/right'), '--reuse-values');
    expect([secretsOf('old'), claims()]).toMatchObject(before);
    plane.kubectl(/kubectl (.* delete pod \S+-mongodb-0)/.exec(notes)[1].split(' '));
    await untilMongoHas('old', 'registry.example/right');

    plane.kubectl(['-n', 'old', 'delete', 'statefulset', 'gallery-vitrine-mongodb']);
    upgrade('old', CHART, withImage('registry.example/right'));
    expect(get('old', 'statefulset', 'gallery-vitrine-mongodb').spec.podManagementPolicy).toBe('Parallel');
    expect(claims()).toEqual(before[1]);
  });

  test('renderings that are applied one after another keep the credentials that the Job made', async () => {
    plane.kubectl(['create', 'namespace', 'photos']);
    function apply(chart, values) {
      const rendered = renderChart(values, [], { chart, args: ['--skip-tests'] });
      plane.kubectl(['apply', '-f', '-'], rendered.text);
      return rendered;
    }
    async function applyAndRunJob(values) {
      const chart = apply(CHART, { secrets: { inCluster: true }, ...values });
      const { containers, serviceAccountName } = chart.template('secrets').spec;
      writeFileSync(
        join(account, 'token'),
        plane.kubectl(['-n', 'photos', 'create', 'token', serviceAccountName]).trim(),
      );
      writeFileSync(join(account, 'namespace'), 'photos');
      const env = {
        ...chart.environmentOf(containers[0]),
        ACCOUNT: account,
        NODE_EXTRA_CA_CERTS: plane.authority,
        KUBERNETES_SERVICE_HOST: '127.0.0.1',
        KUBERNETES_SERVICE_PORT: `${plane.port}`,
      };
      expect(
        await outcomeOf(launch(process.execPath, containers[0].command.slice(1), { env })),
      ).toMatchObject({ status: 0 });
      return secretsOf('photos');
    }

    apply(RELEASED_CHART, {});
    const made = await applyAndRunJob({});
    const values = Object.values(made).flatMap((data) => Object.values(data).map(atob));
    expect(new Set(values.filter((value) => /^[\da-f]{40}$/.test(value))).size).toBe(13);
    expect(await applyAndRunJob({ image: { repository: 'registry.example/newer' } })).toEqual(made);
  });
});
