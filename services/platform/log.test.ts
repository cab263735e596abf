import { createLog } from './log.js';
import { withRequestId } from './request-id.js';

function logged(write) {
  const lines = [];
  write(createLog({ GALLERY_LOG_LEVEL: undefined }, 'info', { write: (line) => lines.push(line) }));
  return lines;
}

test("a line carries the request's id, and a user's text cannot start another", () => {
  const lines = logged((log) =>
    withRequestId('request-1234', () => log.info({ name: 'a\n{"level":"error"}' }, 'hello')),
  );
  expect(lines.join('').trim().split('\n').map(JSON.parse)).toEqual([
    expect.objectContaining({ level: 'info', requestId: 'request-1234', name: 'a\n{"level":"error"}' }),
  ]);
});

test('an error is logged without its properties, and without passwords in addresses', () => {
  const cause = Object.assign(new Error('mongodb://me:hunter2@db/x refused'), { secretKey: 'hunter2' });
  const [line] = logged((log) => log.warn({ err: new Error('failed', { cause }) }, 'oh'));
  expect(line).not.toContain('hunter2');
  expect(JSON.parse(line).err.cause.message).toBe('mongodb://db/x refused');
});
