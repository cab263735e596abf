import fc from 'fast-check';
import { startAccessReplica } from '../../../test/support/access.js';
import { loadSettings } from '../../platform/settings/load.js';
import { faultOfName } from '../names.js';
import { accessSettings } from '../settings.js';
import { personOf } from './claims.js';

const ISSUER = 'https://id.example.org';
const VERIFIED = { email: 'Relative@Example.org', email_verified: true };

let replica;
afterEach(async () => (replica = await replica?.stop()));

async function start(env = {}) {
  replica = await startAccessReplica({ env });
  await replica.admin.PutUser({ name: 'relative', email: 'relative@example.org' });
  return replica.admin;
}

async function signIn(subject, claims = {}, issuer = ISSUER) {
  const { session } = await replica.access.SignInWithOidc({
    issuer,
    subject,
    claimsJson: JSON.stringify(claims),
  });
  const { viewer, scope } = await replica.resolve(session.token);
  return { ...session, ...viewer, albumIds: scope.albumIds };
}

test('a verified address joins the user that waits, who is known by subject from then on', async () => {
  await start();
  expect(await signIn('1', VERIFIED)).toMatchObject({ user: 'relative', oidc: true });
  expect((await signIn('1', { email: 'new@example.org' })).user).toBe('relative');
  expect((await signIn('2', { ...VERIFIED, preferred_username: 'relative' })).user).toBe('relative (2)');
  expect((await signIn('1', { name: 'namesake' }, 'https://other.example.org')).user).toBe('namesake');
});

test('an address that only looks like that of a user does not join them', async () => {
  await (await start()).PutUser({ name: 'keeper', email: 'keeper@example.org' });
  expect((await signIn('1', { ...VERIFIED, email: '\u212aeeper@example.org' })).user).not.toBe('keeper');
});

test('an import gives nothing to someone who took a name at the provider', async () => {
  const admin = await start();
  await signIn('1', { preferred_username: 'cousin' });
  const plan = {
    users: [{ name: 'cousin', email: 'cousin@example.org' }],
    albumPolicies: [{ ids: [1], policy: { users: ['cousin'] } }],
  };
  await expect(replica.transfer.ImportDecisions(plan)).rejects.toThrow('may be someone else');
  await admin.PutUser({ name: 'cousin', email: 'cousin@example.org' });
  await replica.transfer.ImportDecisions(plan);
  expect((await signIn('1')).albumIds).toEqual([1]);
});

test('one person cannot sign in without end, and holds up nobody else', async () => {
  await start();
  const request = { issuer: ISSUER, subject: '1', claimsJson: '{}' };
  const tries = await Promise.allSettled(
    Array.from({ length: 110 }, () => replica.access.SignInWithOidc(request)),
  );
  expect(tries.flatMap(({ reason }) => reason?.kind ?? [])).toEqual(Array(10).fill('rate-limited'));
  expect((await signIn('2', VERIFIED)).user).toBe('relative');
});

test.each([false, 'false', 1, undefined])(
  'an address whose email_verified is %j is refused',
  async (verified) => {
    const admin = await start();
    await expect(signIn('1', { ...VERIFIED, email_verified: verified })).rejects.toThrow('not verified');
    expect((await admin.ListUsers({})).users).toMatchObject([{ name: 'relative', oidc: false }]);
  },
);

test('a name joins only when the operator trusts its claim', async () => {
  await start({ GALLERY_OIDC_TRUSTED_CLAIM: 'upn' });
  expect((await signIn('1', { preferred_username: 'relative' })).user).toBe('relative (2)');
  expect((await signIn('2', { upn: { $ne: '' } })).user).toBe('2');
  expect((await signIn('3', { upn: 'relative' })).user).toBe('relative');
});

test('a trusted email claim joins without being verified', async () => {
  await start({ GALLERY_OIDC_TRUSTED_CLAIM: 'email' });
  expect((await signIn('1', { ...VERIFIED, email_verified: false })).user).toBe('relative');
});

test('two users with one address, a disabled user and an unwanted newcomer are refused', async () => {
  const admin = await start({ GALLERY_OIDC_KNOWN_USERS_ONLY: 'true' });
  await expect(signIn('1')).rejects.toThrow('no user for your account');
  await admin.PutUser({ name: 'spouse', email: 'relative@example.org', disabled: true });
  await expect(signIn('1', VERIFIED)).rejects.toThrow('More than one user');
  await admin.DeleteUser({ name: 'relative' });
  await expect(signIn('1', VERIFIED)).rejects.toThrow('disabled');
});

test("the provider's groups count beside local ones, until a sign-in lacks them, and never through a link", async () => {
  const admin = await start({ GALLERY_OIDC_SESSION_HOURS: '2' });
  for (const [index, name] of ['local', 'cousins'].entries()) {
    await admin.PutGroup({ name });
    await admin.SetPolicy({ target: 'TARGET_ALBUM', ids: [index + 1], policy: { groups: [name] } });
  }
  const byLink = await replica.signIn('relative', { groups: ['local'] });
  const first = await signIn('1', { ...VERIFIED, groups: ['/cousins', '/other/cousins'] });
  expect(first.albumIds).toEqual([1, 2]);
  expect(first.expiresAt).toBeLessThanOrEqual(Date.now() + 2 * 3_600_000);
  expect((await replica.resolve(byLink)).scope.albumIds).toEqual([1]);
  expect((await signIn('1', { groups: ['/other/cousins'] })).albumIds).toEqual([1]);
  expect((await replica.resolve(first.token)).scope.albumIds).toEqual([1]);
});

test("Zitadel's roles are groups, and the keys of other objects are not", async () => {
  const claim = 'urn:zitadel:iam:org:project:roles';
  await start({ GALLERY_OIDC_GROUPS_CLAIM: claim, GALLERY_OIDC_ADMIN_GROUPS: '["owners"]' });
  const isAdmin = async (owners) =>
    (await signIn('1', { [claim]: { owners } })).permissions.includes('PERMISSION_ADMIN');
  expect(await isAdmin({ '201982826478953724': 'family.example.org' })).toBe(true);
  for (const other of [false, null, {}, ['a'], { roles: ['a'] }]) expect(await isAdmin(other)).toBe(false);
});

test('settings name the admins', async () => {
  await start({
    GALLERY_OIDC_GROUPS_CLAIM: 'realm_access.roles',
    GALLERY_OIDC_ADMIN_GROUPS: '["/owners"]',
    GALLERY_OIDC_ADMIN_USERS: '["owner@example.org", "subject-9"]',
  });
  const isAdmin = async (...who) => (await signIn(...who)).permissions.includes('PERMISSION_ADMIN');
  expect(await isAdmin('1', { realm_access: { roles: 'owners' } })).toBe(true);
  expect(await isAdmin('1', { groups: ['owners'] })).toBe(false);
  expect(await isAdmin('2', { email: 'owner@example.org', preferred_username: 'subject-9' })).toBe(false);
  expect(await isAdmin('3', { email: 'owner@example.org', email_verified: true })).toBe(true);
  expect(await isAdmin('subject-9')).toBe(true);
});

test('any claims give a valid name and valid groups', () => {
  const settings = loadSettings(accessSettings, {});
  const value = fc.oneof(
    fc.jsonValue(),
    fc.string({ unit: 'binary-ascii' }),
    fc.string({ unit: 'binary', size: 'large' }),
  );
  const claims = fc.record({ preferred_username: value, name: value, email: value, groups: fc.array(value) });
  const property = fc.property(claims, (given) => {
    const person = personOf({ issuer: ISSUER, subject: '\n', claimsJson: JSON.stringify(given) }, settings);
    expect([person.suggestedName, ...person.identity.groups].filter(faultOfName)).toEqual([]);
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});
