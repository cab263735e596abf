import { passwordMatches } from './hashes.js';

const CHEAP_HASH = 'scrypt$2,1,1$salt$key';

test('guesses sent all at once do not hold up someone else', async () => {
  const order = [];
  await Promise.all(
    ['guesser', 'guesser', 'guesser', 'visitor'].map((key) =>
      passwordMatches('word', CHEAP_HASH, { key }).then(() => order.push(key)),
    ),
  );
  expect(order).toEqual(['guesser', 'visitor', 'guesser', 'guesser']);
});

test('a password whose caller gave up while it waited is not checked', async () => {
  const waiting = new AbortController();
  const checks = [1, 2].map(() => passwordMatches('word', CHEAP_HASH, { key: 'a', signal: waiting.signal }));
  waiting.abort();
  expect(await Promise.allSettled(checks)).toMatchObject([
    { value: false },
    { reason: { message: 'The password was not checked in time.' } },
  ]);
});
