import { setImmediate } from 'node:timers/promises';
import { currentRequestId, withRequestId } from './request-id.js';

test('work keeps its id while other work starts and ends', async () => {
  const idAfter = (wait) => async () => {
    await wait();
    await setImmediate();
    return currentRequestId();
  };
  for (const id of ['first-round', 'second-round']) {
    const short = withRequestId('short-work', idAfter(setImmediate));
    const failing = withRequestId('failing-work', () => Promise.reject(new Error('no')));
    const long = withRequestId(
      id,
      idAfter(() => Promise.allSettled([short, failing])),
    );
    expect([await short, await long, currentRequestId()]).toEqual(['short-work', id, undefined]);
  }
});
