import { containersOf, renderChart } from '../support/kubernetes/chart.js';
import { describeWith } from '../support/servers/describe-with.js';
import { HELM } from '../support/servers/programs.js';
import { chartOf } from './value-sets.js';

const UNDER_ARGO = { args: ['--api-versions', 'argoproj.io/v1alpha1'] };

describeWith([HELM], 'the chart, rendered without a cluster', () => {
  test.each([
    ['under Argo CD', {}, UNDER_ARGO],
    ['with secrets.inCluster', { secrets: { inCluster: true } }, {}],
  ])('is the same each time %s, and leaves every generated key to a Job', (_how, values, options) => {
    const [chart, again] = [1, 2].map(() => renderChart(values, [], options));
    expect(again.text).toBe(chart.text);
    expect(chart.all('Secret').filter(({ data }) => data)).toEqual([]);
    const { WANTED } = chart.environmentOf(chart.template('secrets').spec.containers[0]);
    const keys = chartOf('nothing set')
      .all('Secret')
      .map(({ metadata, data }) => [metadata.name, Object.keys(data)]);
    expect(JSON.parse(WANTED)).toEqual(Object.fromEntries(keys));
    expect(chart.one('Role', 'secrets').rules).toMatchObject([
      { resourceNames: keys.map(([name]) => name).sort(), verbs: ['get', 'patch'] },
    ]);
  });

  test('otherwise restarts all that read a generated key whenever the keys are new', () => {
    const [chart, again] = [chartOf('nothing set'), renderChart()];
    const lasting = chart.templates.filter(({ owner }) => owner.spec.selector);
    expect(lasting).toHaveLength(10);
    for (const { component, annotations } of lasting)
      expect(again.template(component).annotations).not.toEqual(annotations);
  });

  test("has no Job and restarts nothing with the operator's own Secrets", () => {
    const own = { existingSecret: 'own' };
    const values = { tokens: own, mongodb: own, nats: own, s3: own };
    expect(renderChart(values, [], UNDER_ARGO).text).toBe(renderChart(values).text);
  });
});

describeWith([HELM], 'the chart, on particular platforms', () => {
  test('names the registry of every image', () => {
    for (const { image } of chartOf('nothing set').templates.flatMap(containersOf))
      expect(image).toMatch(/^[a-z]+\.[a-z]+\//);
  });

  test('requests scratch space, but never against what the operator set', () => {
    const scratch = (chart, name) =>
      chart.template(name).spec.containers[0].resources.requests?.['ephemeral-storage'];
    const users = ['nginx', 'gateway', 'resizer'];
    expect(users.map((name) => scratch(chartOf('nothing set'), name))).toEqual(['2Gi', '2Gi', '4Gi']);
    const workloads = {
      nginx: { scratch: '' },
      gateway: { resources: { limits: { 'ephemeral-storage': '1Gi' } } },
      resizer: { resources: { requests: { 'ephemeral-storage': '9Gi' } } },
    };
    const chart = renderChart({ workloads });
    expect(users.map((name) => scratch(chart, name))).toEqual([undefined, undefined, '9Gi']);
  });

  test('leaves ids to OpenShift, allows its DNS, and can do without timeouts', () => {
    const chart = renderChart({
      openShift: true,
      secrets: { inCluster: true },
      podManagementPolicy: 'Parallel',
      httpRoute: { enabled: true, parentRefs: [{ name: 'public' }], timeouts: false },
    });
    expect(chart.text).not.toMatch(/\b(runAsUser|runAsGroup|fsGroup|timeouts):/);
    const allowing = (port) => chart.text.split(`port: ${port}, protocol: UDP`).length;
    expect(allowing(5353)).toBe(allowing(53));
    expect(chart.all('StatefulSet').map(({ spec }) => spec.podManagementPolicy)).toEqual(
      Array(3).fill('Parallel'),
    );
  });

  test.each([
    ['nothing set', 's3://backups/'],
    ['mail, and backups elsewhere', 's3://safe/gallery'],
    ['own servers', undefined],
    ['existing secrets', undefined],
  ])('with %s keeps backups in %s', (name, storage) => {
    expect(chartOf(name).one('ConfigMap', 'settings').data.GALLERY_BACKUP_STORAGE).toBe(storage);
  });
});
