import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from '../support/files.js';
import {
  CHART,
  containersOf,
  RELEASED_CHART,
  releasedValues,
  renderChart,
} from '../support/kubernetes/chart.js';
import { describeWith } from '../support/servers/describe-with.js';
import { HELM } from '../support/servers/programs.js';
import { RELEASED_SETS } from './value-sets.js';

/** What Kubernetes refuses to change, by kind. */
const IMMUTABLE = {
  Deployment: ({ spec }) => spec.selector,
  StatefulSet: ({ spec }) => [
    spec.selector,
    spec.serviceName,
    spec.podManagementPolicy,
    spec.volumeClaimTemplates,
  ],
  Service: ({ spec }) => spec.clusterIP,
  Secret: ({ type, immutable }) => [type, immutable],
  PersistentVolume: ({ spec }) => spec,
  PersistentVolumeClaim: ({ spec }) => spec,
};

const nameOf = ({ kind, metadata }) => `${kind} ${metadata.name}`;
const byName = (chart, pick) =>
  Object.fromEntries(chart.objects.map((each) => [nameOf(each), pick(each) ?? null]));

/** Where each pod has a claim mounted. */
function claimMounts(chart) {
  return chart.templates.flatMap((template) =>
    containersOf(template).flatMap(({ volumeMounts = [] }) =>
      volumeMounts.flatMap((mount) => {
        const volume = template.spec.volumes.find(({ name }) => name === mount.name);
        return !volume || volume.persistentVolumeClaim ? [[template.component, mount, volume]] : [];
      }),
    ),
  );
}

describeWith([HELM], 'an upgrade from the released chart', () => {
  const reusing = temporaryFolder();
  beforeAll(() => {
    // With --reuse-values, Helm gives the new templates the old chart's defaults.
    cpSync(CHART, reusing, { recursive: true });
    writeFileSync(join(reusing, 'values.yaml'), releasedValues());
  });
  afterAll(() => removeFolder(reusing));

  describe.each(Object.keys(RELEASED_SETS))('with %s', (name) => {
    const [values, others] = RELEASED_SETS[name];
    let released;
    beforeAll(() => (released = renderChart(values, others, { chart: RELEASED_CHART })));

    test.each([
      ['new defaults', CHART],
      ['--reuse-values', reusing],
    ])('and %s keeps every object, immutable field, secret, volume and setting', (_how, chart) => {
      const today = renderChart(values, others, { chart });
      const immutable = (object) => IMMUTABLE[object.kind]?.(object);
      const now = byName(today, immutable);
      for (const [object, fields] of Object.entries(byName(released, immutable)))
        expect([object, now[object]]).toEqual([object, fields]);

      for (const { metadata, data } of released.objects.filter(({ kind }) => kind === 'Secret')) {
        const kept = today.objects.find((each) => nameOf(each) === `Secret ${metadata.name}`);
        expect(kept.metadata.annotations).toMatchObject(metadata.annotations);
        expect(Object.keys(kept.data)).toEqual(expect.arrayContaining(Object.keys(data)));
      }
      expect(claimMounts(today)).toEqual(claimMounts(released));
      // It throws if a pod needs a key that the operator's own Secrets lack.
      for (const container of today.templates.flatMap(containersOf)) today.environmentOf(container);
      const settings = (each) => each.one('ConfigMap', 'settings').data;
      expect(settings(today)).toMatchObject(settings(released));
      const routes = (each) => each.objects.filter(({ kind }) => /^(Ingress|HTTPRoute|Service)$/.test(kind));
      expect(routes(today).map(({ spec }) => spec)).toEqual(routes(released).map(({ spec }) => spec));
    });
  });
});
