import { filmOf } from '../support/media/ffmpeg.js';
import { describeWith } from '../support/servers/describe-with.js';
import { FFMPEG } from '../support/servers/programs.js';
import { shotFile } from '../support/shots.js';
import { startScanning } from './rig.js';

describeWith([FFMPEG], 'a hidden video', () => {
  let rig;
  afterEach(() => rig.stop());

  test('stays hidden when it is converted beside itself, and when the first file is then deleted', async () => {
    rig = await startScanning();
    const frame = await shotFile(9, { format: 'png' });
    await rig.library.put({
      'a/1.jpg': await shotFile(1),
      'a/party.mov': filmOf(frame, '-c:v mjpeg out.mov'),
    });
    await rig.scan();
    await rig.publish('a/1.jpg');
    await rig.setPhotoPolicy('a/party.mov', {});
    await rig.library.put({ 'a/party.mp4': filmOf(frame, '-c:v mpeg4 out.mp4') });
    await rig.scan();
    expect([await rig.visibleKeys(), await rig.waiting()]).toEqual([
      ['a/1.jpg'],
      { 'a/party.mp4': 'RESEMBLES_RESTRICTED' },
    ]);
    await rig.library.remove('a/party.mov');
    await rig.scan();
    expect(await rig.visibleKeys()).toEqual(['a/1.jpg']);
  });
});
