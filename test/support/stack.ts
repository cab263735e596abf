// `npm run stack [-- PHOTOS]`: the whole cluster on this machine, as the chart renders it, until Ctrl-C.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { stopRequested } from '../../services/cli/shutdown.js';
import { CLUSTER, startCluster } from './cluster.js';
import { startOidcProvider } from './oidc-provider.js';
import { jpegs } from './pictures.js';

for (const each of CLUSTER) {
  try {
    each.path();
  } catch (error) {
    console.error(`${each.name} cannot be had: ${error.message}\n${each.howToGet}`);
    process.exit(1);
  }
}

async function upload(library, folder) {
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    if (entry.isFile()) await library.put({ [relative(folder, file)]: readFileSync(file) });
  }
}

const account = (name, group) => ({
  preferred_username: name,
  email: `${name}@example.org`,
  email_verified: true,
  groups: [group],
});

const stopping = stopRequested();
console.log('Starting MongoDB, NATS, S3, an OIDC provider, the six services and nginx...');
const oidc = await startOidcProvider({
  accounts: { owner: account('owner', 'admins'), cousin: account('cousin', 'cousins') },
});
const env = { ...oidc.env, GALLERY_OIDC_ADMIN_GROUPS: ['admins'], GALLERY_PRERENDER: ['thumb'] };
const cluster = await startCluster({ env });
try {
  oidc.register(cluster.url);
  const [folder] = process.argv.slice(2);
  const samples = ['2024-05-01 Picnic/1.jpg', '2024-05-01 Picnic/2.jpg', '2023-12-24 Winter/1.jpg'];
  if (folder) await upload(cluster.library, resolve(process.env.INIT_CWD ?? '.', folder));
  else await cluster.library.put(await jpegs(samples, { width: 1200, height: 800 }));
  console.log((await cluster.cli(['scan'])).stdout);
  await cluster.admin.api('PUT', '/groups/cousins', {});
  const [newest] = (await cluster.admin.api('GET', '/albums')).albums;
  if (newest) await cluster.admin.api('PUT', `/albums/${newest.id}/policy`, { groups: ['cousins'] });

  console.log(`The gallery:   ${cluster.url}/
Sign in:       ${cluster.url}/auth/login, as "owner" (an admin) or "cousin" (who sees the newest album)
Or, as admin:  ${(await cluster.cli(['link', 'admin', '--create-admin'])).stdout.trim()}
API token:     ${cluster.apiToken}
Metrics:       ${cluster.pods('gateway')[0].url('ops')}/metrics
Ctrl-C stops everything and deletes its data.`);
  await stopping;
} finally {
  await Promise.all([cluster.stop(), oidc.stop()]);
}
