import { once } from 'node:events';
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { packageFile } from '../../services/platform/package-files.js';
import { certificateFor } from './certificates.js';
import { removeFolder, temporaryFolder } from './files.js';
import { galleryAt } from './gallery.js';
import { freePort, isListening } from './servers/ports.js';
import { debianProgram, NGINX } from './servers/programs.js';
import { startServer } from './servers/server.js';
import { startStandalone } from './standalone.js';

const MODULES = '/usr/lib/apache2/modules';
export const APACHE = debianProgram('/usr/sbin/apache2', 'apache2');
export const XSENDFILE = debianProgram(`${MODULES}/mod_xsendfile.so`, 'libapache2-mod-xsendfile');
export const LIGHTTPD = debianProgram('lighttpd');

/** An example of deploy/, with this gallery's folders and port in place of its own. */
function example(name, { dir, gateway, served }) {
  return readFileSync(packageFile(`deploy/${name}`), 'utf8')
    .replace(/\/var\/log\/\w+\/vitrine\.log/, join(dir, 'access.log'))
    .replace('8080', gateway.settings.GALLERY_PORT)
    .replace('/srv/photos', served.photos)
    .replace('/var/cache/vitrine', served.cache);
}

/** Each gives the gallery's settings, and the server's command and configuration. */
const SERVERS = {
  nginx: {
    env: { GALLERY_DELIVERY: 'x-accel' },
    command: (file) => [NGINX.path(), '-e', 'stderr', '-c', file, '-g', 'daemon off;'],
    async configure({ dir, port, gateway, flags }) {
      const addresses = ['--listen', `127.0.0.1:${port}`, '--gateway', new URL(gateway.url).host];
      const { status, stdout, output } = await gateway.cli([
        'nginx-config',
        ...addresses,
        '--dir',
        dir,
        ...flags,
      ]);
      if (status !== 0) throw new Error(output);
      return stdout;
    },
  },
  apache: {
    env: { GALLERY_DELIVERY: 'x-sendfile', GALLERY_SENDFILE_ENCODING: 'raw' },
    command: (file) => [APACHE.path(), '-f', file, '-D', 'FOREGROUND'],
    configure: (place) => `
      ServerRoot "${place.dir}"
      DefaultRuntimeDir "${place.dir}"
      ServerName localhost
      Listen 127.0.0.1:${place.port}
      PidFile apache.pid
      ErrorLog error.log
      ${['mpm_event', 'authz_core', 'proxy', 'proxy_http', 'xsendfile']
        .map((name) => `LoadModule ${name}_module ${MODULES}/mod_${name}.so`)
        .join('\n')}
      User #65534
      Group #65534
      ${example('apache.conf', place)}`,
  },
  lighttpd: {
    env: { GALLERY_DELIVERY: 'x-sendfile', GALLERY_SENDFILE_ENCODING: 'percent' },
    command: (file) => [LIGHTTPD.path(), '-D', '-f', file],
    configure: (place) => `
      server.document-root = "${place.dir}"
      server.bind = "127.0.0.1"
      server.port = ${place.port}
      server.errorlog = "${place.dir}/error.log"
      ${example('lighttpd.conf', place)}`,
  },
};

/** Puts TLS, with a certificate of its own, in front of a port on loopback. */
export async function startTlsFront(port) {
  const folder = temporaryFolder();
  const { ca, key, cert } = certificateFor('localhost');
  writeFileSync(join(folder, 'ca.pem'), ca);
  const server = createServer({ key, cert }, (socket) =>
    pipeline(socket, connect(port, '127.0.0.1'), socket, () => undefined),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    endpoint: `https://localhost:${server.address().port}`,
    certificate: join(folder, 'ca.pem'),
    stop() {
      server.close();
      removeFolder(folder);
    },
  };
}

/** A standalone gallery with its photos, its cache or both in an S3 server, under a prefix of its own. */
export async function startOnS3(s3, { photos = true, cache = true, env = {}, start = startStandalone } = {}) {
  const prefix = `${crypto.randomUUID()}/`;
  const { GALLERY_PHOTO_STORAGE: photoBucket, GALLERY_CACHE_STORAGE: cacheBucket, ...access } = s3.settings;
  const gallery = await start({
    env: {
      ...access,
      ...(photos && { GALLERY_PHOTO_STORAGE: `${photoBucket}/${prefix}` }),
      ...(cache && { GALLERY_CACHE_STORAGE: `${cacheBucket}/${prefix}` }),
      ...env,
    },
  });
  return {
    ...gallery,
    ...(photos && { library: s3.library('photos', prefix) }),
    ...(cache && { emptyCache: s3.library('cache', prefix).empty }),
  };
}

/**
 * A standalone gallery under the path /gallery of a real web server. `gateway` is the same gallery reached
 * directly. `map` takes the photo and cache folders, and gives GALLERY_SENDFILE_PATHS.
 */
export async function startBehind(name, { env = {}, flags = [], map = () => ({}) } = {}) {
  const root = temporaryFolder();
  // Apache never runs as root, so its user has to get in.
  chmodSync(root, 0o755);
  const [dir, photos, cache] = ['server', 'photos', 'cache'].map((folder) => join(root, folder));
  mkdirSync(dir);
  const paths = map({ root, photos, cache });
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/gallery`;
  const gateway = await startStandalone({
    photos,
    env: {
      GALLERY_URL: url,
      GALLERY_CACHE_STORAGE: cache,
      GALLERY_SENDFILE_PATHS: JSON.stringify(paths),
      ...SERVERS[name].env,
      ...env,
    },
  });

  try {
    const file = join(dir, 'server.conf');
    const served = { photos: paths[photos] ?? photos, cache: paths[cache] ?? cache };
    writeFileSync(file, await SERVERS[name].configure({ dir, port, gateway, served, flags }));
    const [command, ...args] = SERVERS[name].command(file);
    const server = await startServer({ command, args, ready: () => isListening(port) });
    return {
      ...gateway,
      ...galleryAt(url, gateway.apiToken),
      gateway,
      server,
      serverLogs: () =>
        ['access.log', 'error.log'].map((log) => readFileSync(join(dir, log), 'utf8')).join(''),
      async stop() {
        await Promise.all([server.stop(), gateway.stop()]);
        removeFolder(root);
      },
    };
  } catch (error) {
    await gateway.stop();
    throw error;
  }
}
