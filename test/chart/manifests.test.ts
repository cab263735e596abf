import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { packageFile } from '../../services/platform/package-files.js';
import { ALL_SERVICE_NAMES, SERVICE_NAMES } from '../../services/platform/rpc/contracts.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { CHART, containersOf, helm, portOf, renderChart, selects } from '../support/kubernetes/chart.js';
import { describeWith } from '../support/servers/describe-with.js';
import { HELM, KUBERNETES_VALIDATE } from '../support/servers/programs.js';
import { settingsOfService } from './service-settings.js';
import { chartOf, VALUE_SETS } from './value-sets.js';

const envOf = (chart, name) => chart.environmentOf(chart.template(name).spec.containers[0]);

describeWith([HELM, KUBERNETES_VALIDATE], 'the Kubernetes schemas', () => {
  test('accept every set of values', () => {
    const folder = temporaryFolder();
    const file = join(folder, 'all.yaml');
    // The validator has no schemas for custom resources.
    const objects = Object.keys(VALUE_SETS)
      .flatMap((name) => chartOf(name).objects)
      .filter(({ kind }) => !['HTTPRoute', 'ServiceMonitor', 'PrometheusRule'].includes(kind));
    writeFileSync(file, [...new Set(objects.map((object) => stringify(object)))].join('---\n'));
    const { status, stdout, stderr } = spawnSync(KUBERNETES_VALIDATE.path(), [
      '--strict',
      '-k',
      '1.33',
      file,
    ]);
    removeFolder(folder);
    const said = `${stdout}${stderr}`.trim().split('\n');
    expect(said.filter((line) => !line.startsWith('INFO'))).toEqual([]);
    expect(status).toBe(0);
  });
});

describeWith([HELM], 'the chart', () => {
  describe.each(Object.keys(VALUE_SETS))('with %s', (name) => {
    let chart;
    beforeAll(() => (chart = chartOf(name)));

    test('passes helm lint', () => {
      expect(helm(['lint', '--strict', CHART], VALUE_SETS[name][0])).toContain('0 chart(s) failed');
    });

    test('gives each service settings that it accepts, and no secret of another', () => {
      for (const service of ALL_SERVICE_NAMES.filter(chart.template)) {
        const settings = settingsOfService(service, envOf(chart, service));
        const { spec } = chart.template(service);
        expect(settings.GALLERY_GRPC_PORT).toBe(portOf(spec, 'grpc'));
        expect(settings.GALLERY_OPS_PORT).toBe(portOf(spec, 'ops'));
        expect(Boolean(settings.GALLERY_NATS_URL)).toBe(!['export', 'mail'].includes(service));
        expect(settings.GALLERY_SERVICE).toBe(service);
        expect(spec.terminationGracePeriodSeconds).toBeGreaterThan(
          settings.GALLERY_SHUTDOWN_DELAY + settings.GALLERY_SHUTDOWN_GRACE,
        );
      }
      const [configure] = chart.template('nginx').spec.initContainers;
      expect(configure.env.map((variable) => variable.name)).toEqual(['GALLERY_INTERNAL_TOKEN']);
    });

    test('keeps every pod to the restricted standard, read-only, bounded and without a token', () => {
      for (const template of chart.templates) {
        expect(template.spec).toMatchObject({
          automountServiceAccountToken: false,
          securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
        });
        expect(template.spec.securityContext.runAsUser).toBeGreaterThan(0);
        expect(JSON.stringify(template.spec)).not.toMatch(
          /"(host(Network|PID|IPC|Path|Port)|nfs|privileged)"/,
        );
        for (const container of containersOf(template)) {
          expect(container.securityContext).toEqual({
            allowPrivilegeEscalation: false,
            readOnlyRootFilesystem: true,
            capabilities: { drop: ['ALL'] },
          });
          expect(container.resources.limits.memory).toBeDefined();
        }
      }
    });

    test('names only pods, ports, volumes and secrets that exist', () => {
      for (const { spec } of chart.all('Service')) {
        const [template, ...others] = chart.templates.filter(({ labels }) => selects(spec.selector, labels));
        expect(others).toEqual([]);
        for (const { targetPort } of spec.ports) portOf(template.spec, targetPort);
      }
      for (const template of chart.templates) {
        const claims = template.owner.spec.volumeClaimTemplates?.map(({ metadata }) => metadata) ?? [];
        const volumes = [...(template.spec.volumes ?? []), ...claims].map((volume) => volume.name);
        for (const container of containersOf(template)) {
          chart.environmentOf(container);
          for (const mount of container.volumeMounts ?? []) expect(volumes).toContain(mount.name);
        }
      }
    });
  });

  test('has the version of the package', () => {
    const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
    expect(chartOf('nothing set').template('gateway').spec.containers[0].image).toMatch(`:${version}`);
  });

  test('passes settings of every type on unchanged', () => {
    const chart = chartOf('own servers');
    expect(envOf(chart, 'gateway')).toMatchObject({
      GALLERY_TITLE: 'Ours: "2024" & more\n',
      GALLERY_PREVIEW_COUNT: '0',
      GALLERY_ARCHIVE_CACHE_MB: '10000000',
      GALLERY_RESIZE_PRESETS: '{"huge":[4000,4000,false]}',
      GALLERY_OIDC_ADMIN_GROUPS: '["admins"]',
    });
    expect(chart.all('StatefulSet')).toEqual([]);
    expect(envOf(chartOf('mail, and backups elsewhere'), 'gateway')).toMatchObject({
      GALLERY_MAP_TILES: 'https://tiles.example/{z}/{x}/{y}.png',
      GALLERY_MAP_ATTRIBUTION: '© Example',
      GALLERY_MAIL_ADDRESS: 'gallery-vitrine-mail:50051',
    });
    expect(envOf(chart, 'gateway').GALLERY_MAIL_ADDRESS).toBeUndefined();
  });

  test('restarts pods when a setting or a given secret changes, and not otherwise', () => {
    const checksum = (values) => renderChart(values).template('gateway').annotations['checksum/settings'];
    const oidc = { issuer: 'https://id.example', clientId: 'a' };
    const changes = [
      {},
      {},
      { settings: { GALLERY_TITLE: 'New' } },
      { oidc },
      { oidc: { ...oidc, clientSecret: 'b' } },
    ];
    const [first, ...later] = changes.map(checksum);
    expect(later[0]).toBe(first);
    expect(new Set(later).size).toBe(4);
  });

  test('keeps its secrets on uninstall, and makes none that the operator has', () => {
    const policies = chartOf('nothing set')
      .all('Secret')
      .map(({ metadata }) => metadata.annotations);
    expect(policies).toEqual(Array(4).fill({ 'helm.sh/resource-policy': 'keep' }));
    expect(chartOf('existing secrets').objects.filter(({ kind }) => kind === 'Secret')).toEqual([]);
  });

  test('mounts a photo volume read-only, in the pods that read photos and no others', () => {
    const chart = chartOf('an NFS export, a load balancer and monitoring');
    const readers = chart.templates.filter(({ spec }) =>
      spec.volumes?.some((volume) => volume.name === 'photos'),
    );
    expect(readers.map(({ component }) => component).sort()).toEqual([
      'export',
      'gateway',
      'nginx',
      'resizer',
      'scanner',
    ]);
    for (const { spec } of readers) {
      expect(spec.containers[0].volumeMounts).toContainEqual(
        expect.objectContaining({ name: 'photos', readOnly: true }),
      );
      expect(spec.securityContext).toMatchObject({ supplementalGroups: [100] });
      expect(spec.securityContext.fsGroup).toBeUndefined();
    }
  });

  test('mounts the authorities wherever they are named', () => {
    const chart = chartOf('own servers');
    const named = chart.templates
      .flatMap(containersOf)
      .filter((each) => chart.environmentOf(each).NODE_EXTRA_CA_CERTS);
    expect(named.map(({ name }) => name).sort()).toEqual(['configure', ...SERVICE_NAMES].sort());
    for (const { volumeMounts } of named)
      expect(volumeMounts.map(({ mountPath }) => mountPath)).toContain('/authorities');
  });

  test('has one way in, and believes forwarded addresses only behind a proxy', () => {
    const wayIn = (name) => ({
      routes: chartOf(name).objects.filter(({ kind }) => /^(Ingress|HTTPRoute)$/.test(kind)),
      trusts: chartOf(name)
        .template('nginx')
        .spec.initContainers[0].args.some((arg) => arg.startsWith('--trust')),
      traffic: chartOf(name).one('Service', 'nginx').spec.externalTrafficPolicy,
    });
    expect(wayIn('nothing set')).toMatchObject({
      routes: [{ spec: { tls: [{ hosts: ['photos.example'] }] } }],
      trusts: true,
    });
    expect(wayIn('own servers').routes).toMatchObject([
      { spec: { rules: [{ matches: [{ path: { value: '/gallery' } }] }] } },
    ]);
    expect(wayIn('an NFS export, a load balancer and monitoring')).toEqual({
      routes: [],
      trusts: false,
      traffic: 'Local',
    });
  });

  test('leaves the count of replicas to an autoscaler', () => {
    const chart = chartOf('an NFS export, a load balancer and monitoring');
    expect(chart.one('Deployment', 'resizer').spec.replicas).toBeUndefined();
    expect(chart.all('HorizontalPodAutoscaler')).toMatchObject([
      { spec: { minReplicas: 1, maxReplicas: 4 } },
    ]);
  });

  test.each([
    [{ host: '' }, 'Set `host`'],
    [{ host: 'https://photos.example' }, /host/],
    [{ image: {} }, 'image.repository'],
    [{ hots: 'a' }, 'hots'],
    [{ workloads: { gateway: { replicas: 'two' } } }, /gateway.replicas/],
    [{ settings: { TITLE: 'a' } }, 'TITLE'],
    [{ settings: { GALLERY_API_TOKEN: 'a' } }, 'GALLERY_API_TOKEN'],
    [{ mongodb: { enabled: false } }, 'mongodb.url'],
    [{ nats: { url: 'nats://a' } }, 'nats.enabled'],
    [{ s3: { enabled: false, endpoint: 'https://s3.example' } }, 's3.existingSecret'],
    [{ s3: { cache: { bucket: 'photos', prefix: 'cache' } } }, 'overlap'],
    [{ oidc: { issuer: 'https://id.example' } }, 'oidc.clientId'],
    [{ httpRoute: { enabled: true } }, 'parentRefs'],
    [{ mail: { from: 'a@example.org' } }, 'mail.smtpUrl'],
    [{ settings: { GALLERY_SMTP_URL: 'smtp://a' } }, 'GALLERY_SMTP_URL'],
    [{ backup: { enabled: true, bucket: 'cache' } }, 'backup.bucket'],
    [{ backup: { endpoint: 'https://s3.example' } }, 'backup.existingSecret'],
    [{ appearance: { logo: 'logo.svg' } }, 'appearance.existingConfigMap'],
  ])('refuses %j by name', (values, named) => {
    expect(() => renderChart(values)).toThrow(named);
  });
});
