import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { BackupFiles } from '../../services/gateway/backups/files.js';
import { createFolderStorage } from '../../services/platform/storage/folder.js';
import { DAY_MS } from '../../services/platform/time.js';
import { decidedPhotos, decideEverything, expectDecisions } from '../support/decisions.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { vitrine } from '../support/processes.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';

const scratch = temporaryFolder();
afterAll(() => removeFolder(scratch));

describe('retention', () => {
  const [NOW, OWN, WHOLE] = [Date.UTC(2025, 5, 30), '0123abcd', gzipSync('{"end":true}\n')];
  const aged = (days, id = OWN) => BackupFiles.nameOf(id, NOW - days * DAY_MS);
  const partial = (days) => `${aged(days)}.${'0'.repeat(36)}.partial`;
  const whole = (...names) => Object.fromEntries(names.map((name) => [name, WHOLE]));
  const days = (...ages) => whole(...ages.map((age) => aged(age)));

  test.each([
    ['the oldest', days(0, 1, 2, 3), [aged(2), aged(3)]],
    ['nothing while no new one is made', days(100, 200), []],
    [
      'nothing for damaged ones',
      { ...days(3, 4), [aged(0)]: WHOLE.subarray(0, -1), [aged(1)]: '', [aged(2)]: 'x' },
      [],
    ],
    ['nothing for those of a second replica', days(0, 0.001, 1, 1.001), []],
    ['nothing for those dated in the future', days(-9, -8, 3, 4), []],
    ['what a crash left, but no write in hand', whole(partial(0), partial(2)), [partial(2)]],
    [
      'no file of another gallery or of the owner',
      {
        ...days(0, 1),
        ...whole(aged(9, 'ffff0000'), 'vitrine.backup', `${aged(9)}.keep`, `copy of ${aged(9)}`),
      },
      [],
    ],
  ])('with two to keep, deletes %s', async (_what, files, deleted) => {
    const folder = join(scratch, 'retention');
    removeFolder(folder);
    mkdirSync(folder);
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const backups = new BackupFiles(createFolderStorage(folder, { role: 'backup' }));
    await backups.prune(OWN, { keep: 2, intervalMs: DAY_MS }, NOW);
    expect(Object.keys(files).filter((name) => !readdirSync(folder).includes(name))).toEqual(deleted);
  });
});

describe('a gallery that backs itself up', () => {
  let gallery, files, decided, folder;
  const status = () => gallery.admin.api('GET', '/backups');
  async function nextBackup() {
    const now = Date.now();
    const isNew = ({ madeAt }) => Date.parse(madeAt) > now;
    return (await until('a new backup', async () => (await status()).backups.find(isNew))).name;
  }

  beforeAll(async () => {
    files = await decidedPhotos();
    gallery = await startStandalone({
      files,
      env: { GALLERY_BACKUP_INTERVAL: '1', GALLERY_BACKUP_KEEP: '2' },
    });
    folder = join(gallery.data, 'backups');
    decided = await decideEverything(gallery);
  });
  afterAll(() => gallery?.stop());

  test('keeps them private, and deletes the old ones', async () => {
    const { mode } = await until('a file', async () => statSync(join(folder, await nextBackup())));
    expect([statSync(folder).mode & 0o077, mode & 0o077]).toEqual([0, 0]);
    const first = await nextBackup();
    await until('the first to be deleted', () => !readdirSync(folder).includes(first));
    expect((await status()).backups.length).toBeGreaterThanOrEqual(2);
    expect(await gallery.admin.text('/admin/')).toContain('Last backup: ');
  });

  test('tells the admin and the log of a failure, until it is over', async () => {
    await until('a file to stand in for the folder', () => {
      rmSync(`${folder}-away`, { recursive: true, force: true });
      renameSync(folder, `${folder}-away`);
      writeFileSync(folder, '');
      return true;
    });
    await until('the failure', async () => (await status()).problem?.code === 'folder-is-a-file');
    expect(await gallery.admin.text('/admin/')).toContain('Automatic backups are failing. The backup folder');
    expect(gallery.logs()).toContain('The automatic backup failed');
    // As the owner would run it: with none of the settings that the gallery was started with.
    const doctor = await vitrine(['doctor', '--data', gallery.data]);
    expect(doctor.status).toBe(1);
    expect(doctor.output).toMatch(
      /ok +Photos in.*FAIL +Backups in.*ok +The running gallery.*FAIL +Its automatic backups/s,
    );
    rmSync(folder);
    await nextBackup();
    expect((await status()).problem).toBeNull();
  });

  test('leaves them alone once its database is lost, and one of them brings every decision back', async () => {
    await nextBackup();
    await gallery.process().stop();
    const before = readdirSync(folder)
      .filter((name) => name.endsWith('.backup'))
      .sort();
    for (const name of readdirSync(gallery.data)) if (name.includes('.db')) rmSync(join(gallery.data, name));
    await gallery.restart();
    const ofEmptyGallery = await nextBackup();
    await until('retention to act', () => !readdirSync(folder).includes(ofEmptyGallery));
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(before));

    const newest = join(folder, before.at(-1));
    expect(await gallery.cli(['restore', newest])).toMatchObject({ status: 0 });
    await expectDecisions(gallery, files, decided);
  });

  test('satisfies a doctor who only has its address, and only with the right token', async () => {
    const doctor = (token) =>
      vitrine(['doctor'], {
        env: { GALLERY_URL: gallery.url, GALLERY_API_TOKEN: token, GALLERY_DATA: join(scratch, 'none') },
      });
    expect(await doctor(gallery.apiToken)).toMatchObject({
      status: 0,
      output: 'ok    Settings\nok    The running gallery\n',
    });
    expect(await doctor('x'.repeat(32))).toMatchObject({ status: 1 });
  });

  test('refuses to keep them among the photos', async () => {
    const env = { ...gallery.settings, GALLERY_BACKUP_STORAGE: join(gallery.library.root, 'backups') };
    expect(await vitrine(['serve'], { env })).toMatchObject({
      status: 1,
      output: expect.stringContaining('set GALLERY_BACKUP_STORAGE'),
    });
  });
});
