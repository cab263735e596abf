import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { parse } from 'yaml';
import { packageFile } from '../../services/platform/package-files.js';
import { ALL_SERVICE_NAMES } from '../../services/platform/rpc/contracts.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { vitrine } from '../support/processes.js';
import { settingsOfService } from './service-settings.js';

const folder = temporaryFolder();
const newEnv = () => execFileSync('sh', [join(folder, 'new-env.sh')], { stdio: 'pipe' });
let services;

beforeAll(() => {
  copyFileSync(packageFile('deploy/new-env.sh'), join(folder, 'new-env.sh'));
  newEnv();
  const mail = { SMTP_URL: 'smtp://mail.example', MAIL_FROM: 'photos@example.org' };
  const env = { ...parseEnv(readFileSync(join(folder, '.env'), 'utf8')), ...mail };
  const interpolate = (_whole, name, sign, other) => {
    if (sign === ':+') return env[name] ? other : '';
    if (!env[name] && sign !== ':-') throw new Error(`new-env.sh does not write ${name}`);
    return env[name] ?? other;
  };
  const written = JSON.stringify(
    parse(readFileSync(packageFile('deploy/compose.yaml'), 'utf8'), { merge: true }),
  );
  ({ services } = JSON.parse(written.replace(/\$\{(\w+)(:[-?+])?([^}]*)\}/g, interpolate)));
});
afterAll(() => removeFolder(folder));

test('new-env.sh never replaces the secrets that it wrote', () => {
  const before = readFileSync(join(folder, '.env'));
  expect(newEnv).toThrow();
  expect(readFileSync(join(folder, '.env'))).toEqual(before);
});

test.each(ALL_SERVICE_NAMES)('%s gets settings that it accepts, and no secret of another', (name) => {
  expect(services[name].command).toEqual(['service', name]);
  expect(settingsOfService(name, services[name].environment)).toMatchObject({
    GALLERY_OPS_PORT: 9090,
    GALLERY_SERVICE: name,
  });
});

test('after a reboot, every container starts again and needs no other to be first', () => {
  for (const [name, { restart, network_mode: network = 'none' }] of Object.entries(services))
    expect([name, restart, network]).toEqual([
      name,
      name === 'nginx-config' ? 'no' : 'unless-stopped',
      'none',
    ]);
});

test('backups are kept on a volume that outlives the container', () => {
  const { environment, volumes } = services.gateway;
  expect(volumes).toContain(`backups:${environment.GALLERY_BACKUP_STORAGE}`);
});

test('the configuration of nginx is made', async () => {
  const { command, environment } = services['nginx-config'];
  const args = command.map((arg) => arg.replace('/tmp', folder));
  expect(await vitrine(args, { env: environment })).toMatchObject({ status: 0 });
  const file = services.nginx.entrypoint.find((arg) => arg.endsWith('.conf')).replace('/tmp', folder);
  expect(readFileSync(file, 'utf8')).toContain('server gateway:8080');
});

test("it has the chart's images and files, and publishes nothing beyond loopback", () => {
  const values = parse(readFileSync(packageFile('charts/vitrine/values.yaml'), 'utf8'));
  const inChart = { mongodb: 'mongodb', nats: 'nats', seaweedfs: 's3', s3: 'nginx', nginx: 'nginx' };
  for (const [name, key] of Object.entries(inChart)) expect(services[name].image).toBe(values[key].image);
  for (const { volumes = [], ports = [] } of Object.values(services)) {
    const files = volumes.filter((volume) => volume.startsWith('..')).map((volume) => volume.split(':')[0]);
    expect(files.filter((file) => !existsSync(packageFile(`deploy/${file}`)))).toEqual([]);
    expect(ports.filter((port) => !port.startsWith('127.0.0.1:'))).toEqual([]);
  }
});
