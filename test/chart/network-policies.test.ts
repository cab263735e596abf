import { SERVICE_NEEDS } from '../../services/cli/service-settings.js';
import { SERVICE_NAMES } from '../../services/platform/rpc/contracts.js';
import { portOf, selects } from '../support/kubernetes/chart.js';
import { describeWith } from '../support/servers/describe-with.js';
import { HELM } from '../support/servers/programs.js';
import { chartOf, VALUE_SETS } from './value-sets.js';

const DEFAULT_PORTS = { http: 80, https: 443, mongodb: 27017, nats: 4222 };
const OUTSIDE = { component: 'outside' };

/** Whether the policies on one pod let a connection through. A pod that none selects is open. */
function lets(chart, pod, direction, other, port) {
  const policies = chart
    .all('NetworkPolicy')
    .filter(({ spec }) => selects(spec.podSelector.matchLabels, pod.labels));
  const admits = ({ ports, to, from }) =>
    ports.some((each) => each.port === port) &&
    (!(to ?? from)?.length ||
      (to ?? from).some(({ podSelector }) => selects(podSelector.matchLabels, other.labels)));
  return policies.length === 0 || policies.some(({ spec }) => spec[direction]?.some(admits));
}

function allowed(chart, from, to, port) {
  return lets(chart, from, 'egress', to, port) && lets(chart, to, 'ingress', from, port);
}

/** The addresses that a pod is given and uses, whatever the chart's own table says. */
function addressesOf(chart, { component, spec }) {
  const [container] = spec.initContainers ?? spec.containers;
  const env = chart.environmentOf(container);
  const reads = SERVICE_NEEDS[component]?.reads ?? (component === 'nginx' ? SERVICE_NEEDS.export.reads : {});
  const usesS3 = ['PHOTO', 'CACHE']
    .map((role) => `GALLERY_${role}_STORAGE`)
    .some((name) => reads[name] && /^s3:/.test(env[name]));
  return [
    ...Object.keys(env)
      .filter((name) => /_ADDRESS$|(MONGODB|NATS|SMTP)_URL$/.test(name))
      .map((name) => env[name]),
    ...['GALLERY_OIDC_ISSUER', 'GALLERY_THUMBOR_SERVER', 'GALLERY_BACKUP_S3_ENDPOINT'].map(
      (name) => reads[name] && env[name],
    ),
    usesS3 && env.GALLERY_S3_ENDPOINT,
    component === 'scan' && env.GALLERY_API_URL,
    ...[...(container.command ?? []), ...(container.args ?? [])].map(
      (arg) => /^(--gateway=|(?=http:))(.*)/.exec(arg)?.[2],
    ),
  ].filter(Boolean);
}

function connectionsOf(chart, from) {
  const connections = addressesOf(chart, from).flatMap((address) => {
    const [, scheme, hosts] = /^(?:(\w+):\/\/)?(?:[^@/]*@)?([^/]+)/.exec(address);
    return hosts.split(',').map((each) => {
      const [host, given] = each.split(':');
      const port = Number(given ?? DEFAULT_PORTS[scheme]);
      const service = chart.all('Service').find(({ metadata }) => metadata.name === host)?.spec;
      if (!service) return { to: OUTSIDE, port };
      const to = chart.templates.find(({ labels }) => selects(service.selector, labels));
      return { to, port: portOf(to.spec, service.ports.find((own) => own.port === port).targetPort) };
    });
  });
  // An export replica names its own address for an archive.
  const to = chart.template('export');
  const port = Number(chart.environmentOf(to.spec.containers[0]).GALLERY_EXPORT_PORT);
  return ['nginx', 'gateway'].includes(from.component) ? [...connections, { to, port }] : connections;
}

const portsOf = ({ spec }) =>
  spec.containers.flatMap(({ ports = [] }) => ports.map((port) => port.containerPort));
const describeOne = (from, to, port) => `${from.component} to ${to.component}:${port}`;

describeWith([HELM], 'the network policies', () => {
  describe.each(Object.keys(VALUE_SETS))('with %s', (name) => {
    let chart, needed;
    beforeAll(() => {
      chart = chartOf(name);
      needed = chart.templates.flatMap((from) =>
        connectionsOf(chart, from).map(({ to, port }) => [from, to, port]),
      );
    });

    test('allow each connection that the settings call for, and DNS', () => {
      expect(needed.length).toBeGreaterThan(20);
      const lookUps = needed.map(([from]) => [from, OUTSIDE, 53]);
      const refused = [...needed, ...lookUps].filter((connection) => !allowed(chart, ...connection));
      expect(refused.map((connection) => describeOne(...connection))).toEqual([]);
    });

    test('allow no other between pods, and from outside only to nginx', () => {
      const open = [...chart.templates, OUTSIDE].flatMap((from) =>
        chart.templates.flatMap((to) =>
          portsOf(to)
            .filter((port) => allowed(chart, from, to, port))
            .map((port) => describeOne(from, to, port)),
        ),
      );
      const inside = needed
        .filter(([, to]) => to !== OUTSIDE)
        .map((connection) => describeOne(...connection));
      expect(open.sort()).toEqual([...new Set(inside), 'outside to nginx:8080'].sort());
    });
  });

  test('let Prometheus reach the metrics port and no other', () => {
    const chart = chartOf('an NFS export, a load balancer and monitoring');
    const prometheus = { labels: { 'app.kubernetes.io/name': 'prometheus' } };
    for (const to of SERVICE_NAMES.map(chart.template)) {
      expect(portsOf(to).filter((port) => allowed(chart, prometheus, to, port))).toEqual([
        portOf(to.spec, 'ops'),
      ]);
    }
  });
});
