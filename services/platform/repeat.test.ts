import { until } from '../../test/support/wait.js';
import { repeatOrWake } from './repeat.js';

const HOUR = 3_600_000;

test('a task that is woken while it runs runs once more, and its failures are one line', async () => {
  const lines = [];
  let runs = 0;
  const task = repeatOrWake(
    { name: 'It', everyMs: HOUR, log: { warn: (_, line) => lines.push(line) } },
    async () => {
      runs += 1;
      await Promise.resolve();
      if (runs < 3) task.wake();
      throw new Error('No.');
    },
  );
  await until('three runs', () => runs === 3);
  await task.stop();
  expect([runs, lines]).toEqual([3, ['It failed, and will be tried again']]);
});
