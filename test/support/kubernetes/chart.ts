import { execFileSync, spawnSync } from 'node:child_process';
import { parseAllDocuments } from 'yaml';
import { packageFile } from '../../../services/platform/package-files.js';
import { HELM } from '../servers/programs.js';

export const CHART = packageFile('charts/vitrine');
/** The last release's chart, as `helm package` made it. */
export const RELEASED_CHART = packageFile('test/fixtures/released-chart.tar.gz');
export const IMAGE = 'registry.example/vitrine';

/** Runs helm with the least that an operator sets, under `values`. It has no cluster, unless `env` names one. */
export function helm(args, values = {}, env = { KUBECONFIG: '/dev/null' }) {
  const { status, stdout, stderr } = spawnSync(HELM.path(), [...args, '--values', '-'], {
    input: JSON.stringify({ host: 'photos.example', image: { repository: IMAGE }, ...values }),
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr + stdout);
  return stdout;
}

export const releasedValues = () => execFileSync(HELM.path(), ['show', 'values', RELEASED_CHART]);

export const containersOf = ({ spec }) => [...(spec.initContainers ?? []), ...spec.containers];

const componentOf = ({ metadata }) => metadata.labels?.['app.kubernetes.io/component'];

export function selects(selector = {}, labels = {}) {
  return Object.entries(selector).every(([name, value]) => labels[name] === value);
}

/** What `helm template` renders for the release `gallery`, with `others` as objects that the operator made. */
export function renderChart(values = {}, others = [], { chart = CHART, args = [] } = {}) {
  const text = helm(
    ['template', 'gallery', chart, '--namespace', 'photos', '--kube-version', '1.33.0', ...args],
    values,
  );
  const objects = parseAllDocuments(text).flatMap((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS() ?? [];
  });
  const all = (kind) => [...objects, ...others].filter((each) => each.kind === kind);

  /** A ConfigMap's or a Secret's entries, as text. */
  function dataOf(kind, name) {
    const found = all(kind).find(({ metadata }) => metadata.name === name);
    if (!found) throw new Error(`There is no ${kind} ${name}`);
    const decode = (value) => (kind === 'Secret' ? String(Buffer.from(value, 'base64')) : value);
    const entries = Object.entries(found.data ?? {}).map(([key, value]) => [key, decode(value)]);
    return { ...Object.fromEntries(entries), ...found.stringData };
  }

  /** A container's variables, as the kubelet works them out. */
  function environmentOf(container, podIp = '192.0.2.1') {
    const env = {};
    for (const { configMapRef } of container.envFrom ?? [])
      Object.assign(env, dataOf('ConfigMap', configMapRef.name));
    for (const { name, value, valueFrom } of container.env ?? []) {
      const { secretKeyRef, fieldRef } = valueFrom ?? {};
      if (secretKeyRef) env[name] = dataOf('Secret', secretKeyRef.name)[secretKeyRef.key];
      else if (fieldRef) env[name] = { 'status.podIP': podIp }[fieldRef.fieldPath];
      else env[name] = value.replace(/\$\((\w+)\)/g, (whole, other) => env[other] ?? whole);
      if (env[name] === undefined) throw new Error(`Nothing gives ${name} of ${container.name} a value`);
    }
    return env;
  }

  /** Each kind of pod: its component, labels, spec, and the object that makes it. */
  const templates = objects.flatMap((owner) => {
    const template = owner.kind === 'Pod' ? owner : (owner.spec?.jobTemplate ?? owner).spec?.template;
    return template
      ? [{ component: componentOf(template), ...template.metadata, spec: template.spec, owner }]
      : [];
  });

  return {
    text,
    objects,
    all,
    one: (kind, component) => all(kind).find((each) => componentOf(each) === component),
    dataOf,
    environmentOf,
    templates,
    template: (component) => templates.find((each) => each.component === component),
  };
}

/** The number of a pod's port, which must be one that a container declares. */
export function portOf(spec, port) {
  const declared = spec.containers.flatMap(({ ports = [] }) => ports);
  const found = declared.find(({ name, containerPort }) => name === port || containerPort === port);
  if (!found) throw new Error(`No container declares the port ${port}`);
  return found.containerPort;
}
