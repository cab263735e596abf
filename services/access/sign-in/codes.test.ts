import { jest } from '@jest/globals';
import { startAccessReplica } from '../../../test/support/access.js';

const MINUTE = 60_000;
let replica, codes;
beforeEach(async () => {
  replica = await startAccessReplica();
  ({ codes } = replica);
});
afterEach(() => {
  jest.restoreAllMocks();
  return replica.stop();
});

const codeOf = async (sessionToken) => (await codes.CreateSignInCode({ sessionToken })).code;
const outcomeOf = (call) =>
  call.then(
    () => 'ok',
    (error) => error.code,
  );

function skipAhead(ms) {
  const ahead = Date.now() - performance.now() + ms;
  jest.spyOn(Date, 'now').mockImplementation(() => Math.round(performance.now() + ahead));
}

test('a code lasts ten minutes, and what it gives no longer than the first session', async () => {
  const { token } = await replica.admin.CreateShareLink({ albumIds: [1] });
  const { session: first } = await replica.access.RedeemLink({ token });
  const [early, late] = [await codeOf(first.token), await codeOf(first.token)];
  skipAhead(9 * MINUTE);
  expect((await codes.RedeemSignInCode({ code: early })).session.expiresAt).toBe(first.expiresAt);
  skipAhead(2 * MINUTE);
  expect(await outcomeOf(codes.RedeemSignInCode({ code: late }))).toBe('code-dead');
});

test('of browsers that race for a code, one wins', async () => {
  const code = await codeOf(await replica.signIn('relative'));
  const tries = ['', '', 'a', 'b'].map((pageNonce) => outcomeOf(codes.RedeemSignInCode({ code, pageNonce })));
  expect((await Promise.all(tries)).sort()).toEqual(['code-dead', 'code-dead', 'code-dead', 'ok']);
});

test('ten wrong codes make that address wait, and no other', async () => {
  const code = await codeOf(await replica.signIn('relative'));
  const inspect = (typed, clientAddress) =>
    outcomeOf(codes.InspectSignInCode({ code: typed, clientAddress }));
  for (let n = 0; n < 10; n += 1) expect(await inspect(String(n), '192.0.2.1')).toBe('code-dead');
  expect([await inspect(code, '192.0.2.1'), await inspect(code, '192.0.2.2')]).toEqual([
    'too-many-wrong-codes',
    'ok',
  ]);
});
