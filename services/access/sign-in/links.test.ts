import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { startAccessReplica } from '../../../test/support/access.js';

const DAY = 86_400_000;
let access, admin, database, open, resolve, signIn, stop;
beforeEach(
  async () => ({ access, admin, database, open, resolve, signIn, stop } = await startAccessReplica()),
);
afterEach(() => {
  jest.restoreAllMocks();
  return stop();
});

const userOf = async (session) => (await resolve(session)).viewer.user;
const albumsOf = async (session) => (await resolve(session)).scope.albumIds.sort();
const kindOf = (call) =>
  call.then(
    () => 'ok',
    (error) => error.kind,
  );

function skipAhead(ms) {
  const { now } = Date;
  const ahead = now() - performance.now() + ms;
  jest.spyOn(Date, 'now').mockImplementation(() => Math.round(performance.now() + ahead));
}

async function signInLink(options = {}) {
  await admin.PutUser({ name: 'relative' });
  return admin.CreateSignInLink({ user: 'relative', ...options });
}

describe('a sign-in link', () => {
  test('lasts a week, and the sign-in that it gives a year', async () => {
    const { token, link } = await signInLink();
    expect(link.expiresAt - link.createdAt).toBe(7 * DAY);
    const session = await open({ token });
    skipAhead(8 * DAY);
    expect(await kindOf(open({ token }))).toBe('not-found');
    expect(await userOf(session)).toBe('relative');
    skipAhead(358 * DAY);
    expect(await userOf(session)).toBe('');
  });

  test('of single use is spent by opening it, and not by looking at it', async () => {
    const { token } = await signInLink({ singleUse: true });
    expect(await access.InspectLink({ token })).toEqual({ user: 'relative', needsPassword: false });
    expect(await userOf(await open({ token }))).toBe('relative');
    expect(await kindOf(open({ token }))).toBe('not-found');
    expect(await kindOf(access.InspectLink({ token }))).toBe('not-found');
  });

  test('of single use survives a double tap on one page, for two minutes', async () => {
    const { token } = await signInLink({ singleUse: true });
    await open({ token, pageNonce: 'this page' });
    expect(await userOf(await open({ token, pageNonce: 'this page' }))).toBe('relative');
    expect(await kindOf(open({ token, pageNonce: 'another' }))).toBe('not-found');
    skipAhead(121_000);
    expect(await kindOf(open({ token, pageNonce: 'this page' }))).toBe('not-found');
  });

  test.each([true, false])('shows its last use (single use: %s)', async (singleUse) => {
    const { token, link } = await signInLink({ singleUse });
    const lastUse = async () => (await admin.ListSignInLinks({ user: 'relative' })).links[0].lastUsedAt;
    expect(await lastUse()).toBe(0);
    await open({ token });
    expect(await lastUse()).toBeGreaterThanOrEqual(link.createdAt);
  });

  test('takes its own sign-ins with it when revoked, and no others', async () => {
    const { token, link } = await signInLink();
    const [fromLink, other] = [await open({ token }), await signIn('relative')];
    expect(await kindOf(admin.RevokeShareLink({ id: link.id }))).toBe('not-found');
    await admin.RevokeSignInLink({ id: link.id });
    expect([await userOf(fromLink), await userOf(other)]).toEqual(['', 'relative']);
  });

  test('does not open for a disabled user, whose sign-ins stay ended once they are enabled', async () => {
    const { token } = await signInLink();
    const session = await open({ token });
    await admin.PutUser({ name: 'relative', disabled: true });
    expect(await kindOf(open({ token }))).toBe('not-found');
    expect(await userOf(session)).toBe('');
    await admin.PutUser({ name: 'relative', disabled: false });
    expect([await userOf(session), await userOf(await open({ token }))]).toEqual(['', 'relative']);
  });

  test.each([1, -1, 2 ** 53 - 1])('cannot expire at %d', async (expiresAt) => {
    await expect(signInLink({ expiresAt })).rejects.toThrow('must be in the future');
  });
});

describe('a share link', () => {
  test('adds up with others and with a sign-in, and each ends by itself', async () => {
    const expiresAt = Date.now() + DAY;
    const first = await admin.CreateShareLink({ albumIds: [1], expiresAt });
    const second = await admin.CreateShareLink({ albumIds: [2, 3] });
    let sessionToken = await open({ token: first.token });
    sessionToken = await open({ token: (await signInLink()).token, sessionToken });
    sessionToken = await open({ token: second.token, sessionToken });
    expect(await resolve(sessionToken)).toMatchObject({
      viewer: { user: 'relative', hasShares: true },
      expiresAt,
    });
    expect(await albumsOf(sessionToken)).toEqual([1, 2, 3]);
    await admin.RevokeShareLink({ id: second.link.id });
    expect(await albumsOf(sessionToken)).toEqual([1]);
    skipAhead(DAY);
    expect(await resolve(sessionToken)).toMatchObject({ viewer: { user: 'relative', hasShares: false } });
    expect(await albumsOf(sessionToken)).toEqual([]);
  });

  test('asks for its password once a browser, however a keyboard writes it', async () => {
    const { token } = await admin.CreateShareLink({ albumIds: [1], password: 'crème' });
    expect(await kindOf(open({ token }))).toBe('unauthenticated');
    expect(await kindOf(open({ token, password: 'creme' }))).toBe('unauthenticated');
    await expect(open({ token, password: 'x'.repeat(1001) })).rejects.toThrow('at most 1,000');
    const sessionToken = await open({ token, password: 'cre\u0300me ' });
    expect((await access.InspectLink({ token })).needsPassword).toBe(true);
    expect((await access.InspectLink({ token, sessionToken })).needsPassword).toBe(false);
    expect(await albumsOf(await open({ token, sessionToken }))).toEqual([1]);
  });

  test('stops a guesser after ten tries, for a minute, and nobody else', async () => {
    const { token } = await admin.CreateShareLink({ albumIds: [1], password: 'right' });
    // Hashes are made one at a time. On a busy machine ten of them outlast a call's default deadline,
    // and could outlast the minute after which a try comes back.
    const attempt = (password, clientAddress) =>
      kindOf(access.RedeemLink({ token, password, clientAddress }, { deadlineMs: 120_000 }));
    const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now());
    const outcomes = await Promise.all(
      Array.from({ length: 13 }, (_, n) => attempt('wrong', `2001:db8::${n + 1}`)),
    );
    expect(outcomes.sort()).toEqual([...Array(3).fill('rate-limited'), ...Array(10).fill('unauthenticated')]);
    expect(await attempt('right', '2001:db8::99')).toBe('rate-limited');
    expect(await attempt('right', '2001:db8:0:1::1')).toBe('ok');
    clock.mockReturnValue(Date.now() + 60_000);
    expect(await attempt('right', '2001:db8::99')).toBe('ok');
  });
});

describe('a session', () => {
  test('gives nothing new to the token that it replaces, which soon ends', async () => {
    const planted = await open({ token: (await admin.CreateShareLink({ albumIds: [1] })).token });
    const session = await open({ token: (await signInLink()).token, sessionToken: planted });
    expect([await userOf(planted), await userOf(session)]).toEqual(['', 'relative']);
    skipAhead(30_000);
    expect([await albumsOf(planted), await albumsOf(session)]).toEqual([[], [1]]);
  });

  test('ends with every token that its browser has had, and moves the revision once', async () => {
    const first = await signIn('relative');
    const elsewhere = await signIn('relative');
    const second = await open({
      token: (await admin.CreateShareLink({ albumIds: [1] })).token,
      sessionToken: first,
    });
    const { revision } = await access.GetRevision({});
    for (const sessionToken of [second, second, 'unknown', '']) await access.SignOut({ sessionToken });
    expect(await access.GetRevision({})).toEqual({ revision: revision + 1 });
    expect(await Promise.all([first, second, elsewhere].map(userOf))).toEqual(['', '', 'relative']);
  });

  test('ends when its browser signs in as someone else', async () => {
    const owner = await signIn('owner');
    const relative = await open({ token: (await signInLink()).token, sessionToken: owner });
    expect([await userOf(owner), await userOf(relative)]).toEqual(['', 'relative']);
  });

  test('ends when its user is signed out everywhere', async () => {
    const sessions = [await signIn('relative'), await signIn('relative'), await signIn('friend')];
    await admin.SignOutEverywhere({ name: 'relative' });
    expect(await Promise.all(sessions.map(userOf))).toEqual(['', '', 'friend']);
  });

  test('takes the view of someone else for an admin alone', async () => {
    await admin.PutGroup({ name: 'family' });
    const relative = await signIn('relative');
    const owner = await signIn('owner', { permissions: ['PERMISSION_ADMIN'] });
    await admin.SetPolicy({ target: 'TARGET_ALBUM', ids: [1], policy: { groups: ['family'] } });
    const { link } = await admin.CreateShareLink({ albumIds: [2] });
    const seen = async (sessionToken, viewAs) => {
      const { viewer, scope } = await access.Resolve({ sessionToken, viewAs });
      return [viewer.permissions, scope.albumIds, viewer.viewingAs];
    };
    expect(await seen(owner, { group: 'family' })).toMatchObject([[], [1], { group: 'family' }]);
    expect(await seen(owner, { shareId: link.id })).toMatchObject([[], [2], { shareId: link.id }]);
    expect(await seen(owner, { user: 'gone' })).toEqual([[], [], {}]);
    expect(await seen(relative, { user: 'owner' })).toEqual([[], [], null]);
  });
});

test('no token or password is stored as it is', async () => {
  const share = await admin.CreateShareLink({
    albumIds: [1],
    password: 'a long secret',
    label: 'for the neighbours',
  });
  const { token } = await signInLink();
  const secrets = [share.token, 'a long secret', token, await open({ token })];
  const stored = readdirSync(database.folder)
    .map((file) => readFileSync(join(database.folder, file), 'latin1'))
    .join();
  expect(stored).toContain('for the neighbours');
  expect(secrets.filter((secret) => stored.includes(secret))).toEqual([]);
});
