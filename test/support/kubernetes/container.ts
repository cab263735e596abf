import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { packageFile } from '../../../services/platform/package-files.js';
import { NATS, NGINX, S3 } from '../servers/programs.js';
import { IMAGE } from './chart.js';

/** What each image has in it, by the start of its name. */
const IMAGES = {
  [IMAGE]: () => ({
    entrypoint: [process.execPath, packageFile('dist/cli/main.js')],
    program: process.execPath,
  }),
  // nginx opens /dev/stdout, which works on a pipe and not on the socket that Node.js gives a child.
  'docker.io/nginxinc/': () => ({
    wrapper: ['bash', '-c', 'exec "$@" > >(cat)', 'nginx'],
    program: NGINX.path(),
  }),
  'docker.io/library/nats:': () => ({ program: NATS.path() }),
  'docker.io/chrislusf/seaweedfs:': () => ({ program: S3.path() }),
};

/** Gives what rewrites text for a container with these mounts, and makes their folders. */
function localiser(mounts = [], { spec, folder, claims, network, ip }) {
  const folders = {};
  for (const { name, mountPath, subPath = '' } of mounts) {
    const claim = spec.volumes.find((each) => each.name === name)?.persistentVolumeClaim;
    folders[mountPath] = join(claim ? claims[claim.claimName] : join(folder, name), subPath);
    mkdirSync(folders[mountPath], { recursive: true });
  }
  const paths = new RegExp(
    `(?<=^|[\\s=">]|unix:)(${Object.keys(folders).join('|') || '\\0'})(?=$|[\\s/";])`,
    'g',
  );
  return (text) => network.translate(text, ip).replace(paths, (path) => folders[path]);
}

/** Writes the files of a pod's ConfigMap and Secret volumes. */
export function fillVolumes(place) {
  const { chart, spec, folder } = place;
  const localise = localiser(
    [...(spec.initContainers ?? []), ...spec.containers].flatMap(({ volumeMounts = [] }) => volumeMounts),
    place,
  );
  for (const { name, configMap, secret } of spec.volumes) {
    const files = configMap
      ? chart.dataOf('ConfigMap', configMap.name)
      : secret
        ? chart.dataOf('Secret', secret.secretName)
        : {};
    for (const [file, text] of Object.entries(files))
      writeFileSync(join(folder, name, file), secret ? text : localise(text));
  }
}

/** A container as a command of this machine: the chart's own, with Services and mount paths made local. */
export function commandOf(container, pod) {
  const image = Object.entries(IMAGES).find(([start]) => container.image.startsWith(start))?.[1]();
  if (!image) throw new Error(`Nothing here stands in for the image ${container.image}`);
  const localise = localiser(container.volumeMounts, pod);
  const given = pod.chart.environmentOf(container, pod.ip);
  const env = Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, localise(pod.redirect(value))]),
  );
  const [command, ...args] = [
    ...(image.wrapper ?? []),
    ...(container.command?.map(localise) ?? image.entrypoint),
    ...(container.args ?? []).map(localise),
  ];
  return {
    command,
    args,
    cwd: pod.folder,
    env: { ...env, PATH: dirname(image.program) + delimiter + process.env.PATH },
  };
}
