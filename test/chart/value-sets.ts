import { renderChart } from '../support/kubernetes/chart.js';

const KEYS = { accessKey: 'access', secretKey: 'secret' };
const OIDC = { issuer: 'https://id.example:8443/realms/home', clientId: 'vitrine' };

const secret = (name, stringData) => ({ kind: 'Secret', metadata: { name }, stringData });
const filled = (...keys) => Object.fromEntries(keys.map((key) => [key, 'x'.repeat(32)]));

/** Ways to install the released chart: its values, and the Secrets that the operator made first. */
export const RELEASED_SETS = {
  'nothing set': [{}],
  'own servers': [
    {
      url: 'https://photos.example/gallery',
      oidc: { ...OIDC, clientSecret: 'secret', adminGroups: ['admins'] },
      mongodb: { enabled: false, url: 'mongodb://user:12345@a.example:27018,b.example/photos' },
      nats: { enabled: false, url: 'tls://user:password@nats.example:4443' },
      s3: {
        enabled: false,
        endpoint: 'https://s3.example:9000',
        photos: { ...KEYS, prefix: 'all' },
        cache: KEYS,
      },
      authorities: { existingConfigMap: 'authorities' },
      httpRoute: { enabled: true, parentRefs: [{ name: 'public' }] },
      settings: {
        GALLERY_TITLE: 'Ours: "2024" & more\n',
        GALLERY_PREVIEW_COUNT: 0,
        GALLERY_ARCHIVE_CACHE_MB: 10_000_000,
        GALLERY_RESIZE_PRESETS: { huge: [4000, 4000, false] },
        GALLERY_RESIZE: 'thumbor',
        GALLERY_THUMBOR_SERVER: 'http://thumbor.example:8888',
      },
      workloads: { resizer: { env: [{ name: 'GALLERY_THUMBOR_SECURITY_KEY', value: 'x'.repeat(32) }] } },
    },
  ],
  'an NFS export, a load balancer and monitoring': [
    {
      photos: {
        nfs: { server: 'nas.example', path: '/photos' },
        subPath: 'family',
        supplementalGroups: [100],
      },
      service: { type: 'LoadBalancer' },
      monitoring: {
        serviceMonitor: { enabled: true },
        rules: { enabled: true },
        dashboard: { enabled: true },
      },
      workloads: { resizer: { autoscaling: { maxReplicas: 4 }, nodeSelector: { size: 'large' } } },
    },
  ],
  'existing secrets': [
    {
      tokens: { existingSecret: 'tokens' },
      oidc: { ...OIDC, existingSecret: 'oidc' },
      mongodb: { existingSecret: 'mongodb' },
      nats: { enabled: false, existingSecret: 'nats' },
      s3: { existingSecret: 's3' },
      photos: { existingClaim: 'photos' },
    },
    [
      secret('tokens', filled('internal-token', 'api-token')),
      secret('oidc', filled('client-secret')),
      secret('mongodb', filled('password', 'root-password')),
      secret('nats', { url: 'nats://token@nats.example:4222' }),
      secret(
        's3',
        filled(...['photo', 'cache', 'upload'].flatMap((who) => [`${who}-access-key`, `${who}-secret-key`])),
      ),
    ],
  ],
  'a web identity': [
    {
      s3: {
        enabled: false,
        endpoint: 'https://s3.example',
        region: 'eu-west-1',
        roleArn: 'arn:aws:iam::1:role/a',
      },
    },
  ],
};

export const VALUE_SETS = {
  ...RELEASED_SETS,
  'mail, and backups elsewhere': [
    {
      mail: { from: 'Our photos <photos@example.org>', smtpUrl: 'smtp://user:password@mail.example:2525' },
      backup: {
        endpoint: 'https://safe.example:9443',
        bucket: 'safe',
        prefix: 'gallery',
        existingSecret: 'safe',
      },
      map: { tiles: 'https://tiles.example/{z}/{x}/{y}.png', attribution: '© Example' },
      photos: { existingClaim: 'photos' },
    },
    [secret('safe', filled('backup-access-key', 'backup-secret-key'))],
  ],
};

const rendered = {};

export function chartOf(name) {
  return (rendered[name] ??= renderChart(...VALUE_SETS[name]));
}
