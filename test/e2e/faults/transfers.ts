import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { removeFolder, temporaryFolder } from '../../support/files.js';
import {
  EXPECTED,
  expectMyksAnswers,
  MYKS_SETTINGS,
  myksFile,
  myksJson,
  myksPhotos,
} from '../../support/myks.js';
import { until } from '../../support/wait.js';
import { insistOn, interrupt } from './commands.js';
import { backOff, exchange, record, succeeded } from './exchange.js';
import { createLedger } from './ledger.js';

/** The files that a stranger may have once the dump is imported, and before that none. */
function publicFiles(files) {
  const rows = myksJson('dump.json');
  const row = (model, id) => rows.find((each) => each.model === model && each.pk === id).fields;
  return EXPECTED.viewers.anonymous.photos
    .map((id) => row('gallery.photo', id))
    .map(({ album, filename }) => files[`${row('gallery.album', album).dirpath}/${filename}`]);
}

/** A stranger who tries every id, while ids and decisions are replaced. */
async function pry({ gallery, ledger, files, going }, dice) {
  const allowed = publicFiles(files);
  while (going()) {
    const id = Math.ceil(dice.between(0, 1.2 * EXPECTED.files.length));
    const answer = await exchange(gallery.stranger(), `/original/${id}/`);
    record(ledger, 'originals', answer);
    if (succeeded(answer) && !allowed.some((bytes) => bytes.equals(answer.body)))
      ledger.violation('leak', answer.path);
    await (answer.outcome === 'cut' ? backOff(answer) : pause(50));
  }
}

/** Imports, backs up and restores once for each victim, with a kill in each. */
async function transfer(scene, victims, dice) {
  const { gallery, files, folder } = scene;
  const [blank, saved] = ['blank', 'saved'].map((name) => join(folder, name));
  const pace = gallery.form === 'cluster' ? 10 : 1;
  const during = (call, withinMs) => ({ call, afterMs: dice.between(0, withinMs * pace) });
  const expectImported = (viewers) =>
    until('the answers of myks-gallery', () => expectMyksAnswers(gallery, files, viewers).then(() => true));
  async function restore(victim, file) {
    const args = ['restore', file, '--replace'];
    await interrupt(scene, victim, args, during('/restore', 100));
    await insistOn(scene, args);
  }
  await insistOn(scene, ['backup', blank]);

  for (const victim of victims) {
    const importing = ['import', 'myks', myksFile('dump.json')];
    const step = dice.pick(['/import?step=ids', '/import?step=ids', '/import?step=decisions']);
    await interrupt(scene, victim, importing, during(victim.name === 'scanner' ? '/scans' : step, 60));
    await insistOn(scene, importing);
    await expectImported(['anonymous']);

    // A backup that breaks off leaves the earlier file or a whole new one.
    writeFileSync(saved, 'earlier');
    if (!(await interrupt(scene, victim, ['backup', saved], during('/backup', 10)))) {
      const left = readFileSync(saved);
      if (String(left) !== 'earlier') gunzipSync(left);
      if (victim === victims.at(-1)) await insistOn(scene, ['backup', saved]);
    }

    await restore(victim, blank);
    await until('no album', async () => (await gallery.stranger().api('GET', '/albums')).total === 0);
  }
  await restore(dice.pick(victims), saved);
  await expectImported(['anonymous', 'user1']);
}

/** `victimsOf` gives, by name, the processes to kill. The command itself is one more. Gives the ledger. */
export async function interruptTransfers(start, victimsOf, dice) {
  const files = await myksPhotos();
  const gallery = await start({ files, env: MYKS_SETTINGS });
  let going = true;
  const scene = { gallery, files, ledger: createLedger(), folder: temporaryFolder(), going: () => going };
  const victims = Object.entries(victimsOf(gallery)).map(([name, processes]) => ({
    name,
    strike: () => Promise.all(processes.map((process) => process.restart('SIGKILL'))),
  }));
  victims.push({ name: 'the command', strike: (command) => command.stop('SIGKILL') });
  const prying = pry(scene, dice.split());
  try {
    await gallery.scan();
    await transfer(scene, dice.shuffle(victims), dice);
  } catch (error) {
    scene.ledger.violation('stuck', error.message);
  } finally {
    going = false;
    await prying;
    await gallery.stop();
    removeFolder(scene.folder);
  }
  return scene.ledger;
}
