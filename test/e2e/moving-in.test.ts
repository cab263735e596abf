import { join } from 'node:path';
import { CLUSTER, startCluster } from '../support/cluster.js';
import { decidedPhotos, decideEverything, expectDecisions } from '../support/decisions.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { expectMyksAnswers, MYKS_SETTINGS, myksFile, myksPhotos } from '../support/myks.js';
import { vitrine } from '../support/processes.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startStandalone } from '../support/standalone.js';

describeWith(CLUSTER, 'moving into a cluster under a path', () => {
  const scratch = temporaryFolder();
  const env = {
    GALLERY_PATTERNS: JSON.stringify([
      ...JSON.parse(MYKS_SETTINGS.GALLERY_PATTERNS),
      ['Photos', '(?P<a_year>\\d{4})-(?P<a_month>\\d\\d)-(?P<a_day>\\d\\d) (?P<a_name>[^/]+)/'],
    ]),
  };
  let cluster, standalone;

  beforeAll(async () => (cluster = await startCluster({ env, path: '/gallery' })), 240_000);
  afterAll(async () => {
    await Promise.all([cluster?.stop(), standalone?.stop()]);
    removeFolder(scratch);
  });

  /** As from the operator's own machine, so through nginx. */
  async function succeeds({ url, apiToken }, args) {
    const { status, output } = await vitrine(args, {
      env: { GALLERY_URL: url, GALLERY_API_TOKEN: apiToken },
    });
    if (status !== 0) throw new Error(output);
    return output;
  }

  test('from myks-gallery, every viewer gets what they got there', async () => {
    const files = await myksPhotos();
    await cluster.library.put(files);
    await cluster.scan();
    await succeeds(cluster, ['import', 'myks', myksFile('dump-natural.json')]);
    await expectMyksAnswers(cluster, files);
    expect(await succeeds(cluster, ['import', 'myks', myksFile('dump.json')])).toContain(
      'Added 0 users, 0 groups and 0 policies',
    );
  }, 240_000);

  test('from a standalone gallery and back, ids, policies and links stay', async () => {
    const files = await decidedPhotos();
    const [there, back] = [join(scratch, 'there'), join(scratch, 'back')];
    standalone = await startStandalone({ files });
    const decided = await decideEverything(standalone);
    await succeeds(standalone, ['backup', there]);

    await cluster.library.empty();
    await cluster.library.put(files);
    await cluster.library.remove('2022-07-03 Gone');
    await succeeds(cluster, ['restore', there, '--replace']);
    await succeeds(cluster, ['backup', back]);
    await expectDecisions(cluster, files, decided);

    await succeeds(standalone, ['restore', back, '--replace']);
    await expectDecisions(standalone, files, decided);
  }, 240_000);

  test('vitrine doctor finds each server, and names the one that is down', async () => {
    const healthy = await cluster.cli(['doctor']);
    expect(healthy).toMatchObject({
      status: 0,
      output: expect.stringMatching(/ok +Photos.*ok +Cache.*ok +NATS.*ok +The running gallery/s),
    });
    await cluster.pods('resizer')[0].kill();
    expect(await cluster.cli(['doctor'])).toMatchObject({
      status: 1,
      output: expect.stringMatching(/FAIL +The resizer service/),
    });
  });
});
