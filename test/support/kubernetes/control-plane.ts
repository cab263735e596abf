import { execFileSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newToken } from '../../../services/platform/secrets.js';
import { removeFolder, temporaryFolder } from '../files.js';
import { fromCondaForge } from '../servers/install.js';
import { freePort, isListening } from '../servers/ports.js';
import { need } from '../servers/programs.js';
import { startServer } from '../servers/server.js';

const fromConda = (program, spec, name = program) =>
  need(program, 'Put micromamba on PATH.', () => {
    const found = fromCondaForge(name, spec);
    if (!found) throw new Error('it comes from conda-forge');
    return join(found, '..', program);
  });

const ETCD = fromConda('etcd', 'etcd');
const API_SERVER = fromConda('kube-apiserver', 'kubernetes=1.34', 'kubectl');
const CONTROLLERS = fromConda('kube-controller-manager', 'kubernetes=1.34', 'kubectl');
const KUBECTL = fromConda('kubectl', 'kubernetes=1.34');

/** For `describeWith`. */
export const CONTROL_PLANE = [ETCD, API_SERVER, CONTROLLERS, KUBECTL];

/** Kubernetes' API server and its controller of StatefulSets, on loopback. With no node, no pod is ever ready. */
export async function startControlPlane() {
  const folder = temporaryFolder();
  const [port, etcdPort, peerPort] = [await freePort(), await freePort(), await freePort()];
  const [kubeconfig, key, tokens, authority] = ['config', 'key', 'tokens', 'apiserver.crt'].map((name) =>
    join(folder, name),
  );
  const token = newToken();
  writeFileSync(tokens, `${token},admin,admin,system:masters\n`);
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  writeFileSync(key, privateKey.export({ type: 'pkcs1', format: 'pem' }));
  const cluster = { server: `https://127.0.0.1:${port}`, 'certificate-authority': authority };
  writeFileSync(
    kubeconfig,
    JSON.stringify({
      apiVersion: 'v1',
      kind: 'Config',
      'current-context': 'test',
      clusters: [{ name: 'test', cluster }],
      users: [{ name: 'test', user: { token } }],
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
    }),
    { mode: 0o600 },
  );
  const env = { ...process.env, KUBECONFIG: kubeconfig, KUBECACHEDIR: join(folder, 'cache') };
  const kubectl = (args, input) =>
    execFileSync(KUBECTL.path(), args, { env, input, encoding: 'utf8', stdio: 'pipe' });

  const servers = [];
  async function start(program, flags, ready) {
    const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    servers.push(await startServer({ command: program.path(), args, ready }));
  }
  const etcd = `http://127.0.0.1:${etcdPort}`;
  const etcdFlags = {
    'data-dir': join(folder, 'etcd'),
    'listen-client-urls': etcd,
    'advertise-client-urls': etcd,
    'listen-peer-urls': `http://127.0.0.1:${peerPort}`,
  };
  const apiFlags = {
    'etcd-servers': etcd,
    'bind-address': '127.0.0.1',
    'advertise-address': '127.0.0.1',
    'endpoint-reconciler-type': 'none',
    'secure-port': port,
    'cert-dir': folder,
    'token-auth-file': tokens,
    'authorization-mode': 'RBAC',
    'service-cluster-ip-range': '192.0.2.0/24',
    'service-account-issuer': 'https://kubernetes.test',
    'service-account-key-file': key,
    'service-account-signing-key-file': key,
  };
  const controllerFlags = {
    kubeconfig,
    controllers: 'statefulset,serviceaccount',
    'secure-port': 0,
    'leader-elect': false,
  };
  await start(ETCD, etcdFlags, () => isListening(etcdPort));
  await start(
    API_SERVER,
    apiFlags,
    async () => (await isListening(port)) && kubectl(['get', '--raw', '/readyz']),
  );
  await start(CONTROLLERS, controllerFlags, () => kubectl(['get', 'serviceaccount', 'default']));

  return {
    port,
    authority,
    env,
    kubectl,
    async stop() {
      await Promise.all(servers.map((server) => server.stop()));
      removeFolder(folder);
    },
  };
}
