import { freePort } from '../servers/ports.js';
import { need } from '../servers/programs.js';
import { portOf, selects } from './chart.js';

export const LOOPBACK_RANGE = need('The range 127.0.0.0/8', 'Run these tests on Linux.', () => {
  if (process.platform !== 'linux') throw new Error('this system answers on 127.0.0.1 alone');
  return '127.0.0.0/8';
});

/** The ports on which SeaweedFS listens inside its pod. Here all pods share 127.0.0.1, so each gets a free one. */
const PRIVATE_PORTS = /\b933[0-7]\b/g;

/** Loopback addresses by number. Each pod has one of its own, so that it keeps the chart's ports. */
export async function freeRange() {
  // A reserved port is unique on this machine, and so is the range that it names.
  const unique = await freePort();
  return (number) => `127.${unique >> 8}.${unique & 255}.${number}`;
}

/** Stands in for the cluster's DNS and Services. */
export async function createNetwork(chart) {
  const pods = [];
  const privatePorts = {};
  for (const port of new Set(chart.text.match(PRIVATE_PORTS))) privatePorts[port] = await freePort();

  function endpoints(name, port) {
    const service = chart.all('Service').find(({ metadata }) => metadata.name === name);
    const target = service?.spec.ports.find((each) => each.port === Number(port))?.targetPort;
    if (!target) throw new Error(`No Service answers at ${name}:${port}`);
    const behind = pods.filter(({ template }) => selects(service.spec.selector, template.labels));
    if (behind.length === 0) throw new Error(`The Service ${name} selects no pod`);
    // Nothing translates the ports of a headless Service.
    const reached = service.spec.clusterIP === 'None' ? Number(port) : target;
    return behind.map(({ ip, template }) => `${ip}:${portOf(template.spec, reached)}`);
  }

  return {
    privatePorts: Object.values(privatePorts),
    join: (template, ip) => pods.push({ template, ip }),
    /** A bare SERVICE:PORT becomes every pod behind it, and one in a URL the first. */
    translate: (text, ip) =>
      text
        .replace(PRIVATE_PORTS, (port) => privatePorts[port] ?? port)
        .replace(/(?<![\d.])0\.0\.0\.0\b/g, ip)
        .replace(/([/@]?)\b(gallery-vitrine-[a-z\d-]+):(\d+)/g, (_whole, before, name, port) =>
          before ? before + endpoints(name, port)[0] : endpoints(name, port).join(),
        ),
  };
}
