import { setTimeout as pause } from 'node:timers/promises';
import { launchVitrine } from '../../support/processes.js';
import { startRelay } from '../../support/servers/relay.js';
import { until } from '../../support/wait.js';

const COMMAND_MS = 180_000;

function launch({ url, apiToken }, args) {
  return launchVitrine(args, { env: { GALLERY_URL: url, GALLERY_API_TOKEN: apiToken }, timeout: COMMAND_MS });
}

/** Runs a command again and again, as its user would, until it succeeds. */
export async function insistOn({ gallery, ledger }, args) {
  const from = performance.now();
  await until(
    `${args[0]} to go through`,
    async () => {
      const command = launch(gallery, args);
      if ((await command.exited) !== 0) throw new Error(command.output);
      return true;
    },
    COMMAND_MS,
  );
  ledger.time(args[0], performance.now() - from);
}

/** Runs a command, and strikes `afterMs` after it has sent a request for `call`. Says whether it succeeded. */
export async function interrupt({ gallery, ledger }, victim, args, { call, afterMs }) {
  const { hostname: host, port } = new URL(gallery.url);
  let heard;
  const moment = new Promise((resolve) => (heard = resolve)).then(() => pause(afterMs));
  const overhear = (chunk) => chunk.includes(`/api/v1${call}`) && heard();
  const relay = await startRelay(Number(port), { host, overhear });
  const command = launch({ ...gallery, url: `http://127.0.0.1:${relay.port}` }, args);
  try {
    await Promise.race([moment, command.exited]);
    ledger.faults.clear();
    ledger.faults.add(`kill ${victim.name} in ${call}`);
    if (!command.ended) ledger.count('faults');
    await victim.strike(command);
    const succeeded = (await command.exited) === 0;
    ledger.count(`${args[0]}s that ${succeeded ? 'went through' : 'broke off'}`);
    if (command.child.signalCode === 'SIGTERM') ledger.violation('hang', command.output);
    if (/^\s+at /m.test(command.output)) ledger.violation('crash', command.output);
    return succeeded;
  } finally {
    await relay.stop();
  }
}
