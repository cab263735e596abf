import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../files.js';
import { until } from '../wait.js';
import { cachedFolder, runStep } from './install.js';
import { freePort } from './ports.js';
import { need } from './programs.js';
import { createServerProcess } from './server.js';

const VERSION = '26.7.3';
const ARTIFACT = `org.keycloak:keycloak-quarkus-dist:${VERSION}:tar.gz`;

function install(cwd) {
  const archive = `keycloak-quarkus-dist-${VERSION}.tar.gz`;
  runStep('mvn', ['-q', '-B', 'dependency:copy', `-Dartifact=${ARTIFACT}`, `-DoutputDirectory=${cwd}`], {
    cwd,
  });
  runStep('tar', ['-xzf', archive, '--strip-components=1'], { cwd });
  rmSync(join(cwd, archive));
}

export const KEYCLOAK = need(
  'Keycloak',
  'Install Java 17 or later and Maven, so that the tests can fetch it.',
  () => cachedFolder('keycloak', [ARTIFACT], install),
);

/** Runs Keycloak with one realm, from a copy, because it writes into its own folder. */
export async function startKeycloak(realm) {
  const folder = temporaryFolder();
  cpSync(`${KEYCLOAK.path()}/`, folder, { recursive: true, dereference: true });
  mkdirSync(join(folder, 'data/import'), { recursive: true });
  writeFileSync(join(folder, 'data/import/realm.json'), JSON.stringify(realm));
  const port = await freePort();
  const issuer = `http://127.0.0.1:${port}/realms/${realm.realm}`;
  const server = createServerProcess({
    command: join(folder, 'bin/kc.sh'),
    args: ['start-dev', '--http-host=127.0.0.1', `--http-port=${port}`, '--cache=local', '--import-realm'],
    folder,
  });
  // Its first start builds the server, which on a busy machine outlasts the wait that other servers get.
  server.launch();
  const ready = async () =>
    !server.isRunning() || (await fetch(`${issuer}/.well-known/openid-configuration`)).ok;
  await until('Keycloak', ready, 480_000);
  if (!server.isRunning()) throw new Error(`Keycloak ended:\n${server.logs()}`);
  return { ...server, issuer };
}
