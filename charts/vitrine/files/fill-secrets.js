// Gives a random value to each key that a Secret lacks, and never changes one that it has.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';

const { KUBERNETES_SERVICE_HOST: host, KUBERNETES_SERVICE_PORT: port, ACCOUNT, WANTED } = process.env;
const [token, namespace] = ['token', 'namespace'].map((file) => readFileSync(`${ACCOUNT}/${file}`, 'utf8'));
const origin = `https://${host.includes(':') ? `[${host}]` : host}:${port}`;

async function ask(method, name, patch) {
  const response = await fetch(`${origin}/api/v1/namespaces/${namespace}/secrets/${name}`, {
    method,
    headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/merge-patch+json' },
    body: JSON.stringify(patch),
    signal: AbortSignal.timeout(10_000),
  });
  if (!response.ok) throw new Error(`${method} of the Secret ${name} answered ${response.status}.`);
  return response.json();
}

for (const [name, keys] of Object.entries(JSON.parse(WANTED))) {
  const { data = {}, metadata } = await ask('GET', name);
  const lacking = keys.filter((key) => !data[key]);
  if (lacking.length === 0) continue;
  const values = lacking.map((key) => [key, btoa(randomBytes(20).toString('hex'))]);
  // With the version, the patch is refused if another Job has filled the Secret meanwhile.
  const { resourceVersion } = metadata;
  await ask('PATCH', name, { metadata: { resourceVersion }, data: Object.fromEntries(values) });
  console.log(`${name}: made ${lacking.join(', ')}.`);
}
