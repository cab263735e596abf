import { startOidcProvider } from '../../../test/support/oidc-provider.js';
import { createVisitor } from '../../../test/support/visitor.js';
import { newAttempt } from './attempts.js';
import { createProvider } from './provider.js';

const GALLERY = 'http://127.0.0.1/gallery';

let oidc;
afterEach(() => oidc.stop());

/** Signs in at a new provider, and stops short of the callback. */
async function begin(options = {}, settings = {}) {
  oidc = await startOidcProvider({ accounts: { cousin: { groups: ['cousins'] } }, ...options });
  oidc.register(GALLERY);
  const provider = createProvider(new URL(oidc.issuer), oidc.env.GALLERY_OIDC_CLIENT_ID, {
    ...oidc.env,
    ...settings,
  });
  const attempt = newAttempt('/');
  const url = await provider.signInUrl(attempt, `${GALLERY}/auth/callback`);
  return {
    provider,
    attempt,
    callback: new URL(await oidc.follow(createVisitor(oidc.issuer), url.href, 'cousin')),
  };
}

test.each(['client_secret_basic', 'client_secret_post'])(
  'a provider that offers only %s gives its claims',
  async (clientAuth) => {
    const { provider, attempt, callback } = await begin({ clientAuth });
    const { issuer, subject, claimsJson } = await provider.finish(attempt, callback);
    expect([issuer, subject, JSON.parse(claimsJson).groups]).toEqual([oidc.issuer, 'cousin', ['cousins']]);
  },
);

test.each(['state', 'nonce', 'codeVerifier'])("another attempt's %s is refused", async (part) => {
  const { provider, attempt, callback } = await begin();
  const mixed = { ...attempt, [part]: newAttempt('/')[part] };
  await expect(provider.finish(mixed, callback)).rejects.toMatchObject({ kind: 'invalid' });
});

test('a wrong secret is named for the operator', async () => {
  const { provider, attempt, callback } = await begin({}, { GALLERY_OIDC_CLIENT_SECRET: 'wrong' });
  await expect(provider.finish(attempt, callback)).rejects.toMatchObject({
    cause: expect.stringContaining('invalid_client'),
  });
});

test('a provider that goes down half-way is unavailable', async () => {
  const { provider, attempt, callback } = await begin();
  await oidc.stop();
  await expect(provider.finish(attempt, callback)).rejects.toMatchObject({ kind: 'unavailable' });
});

test('a provider without end_session_endpoint has no address for signing out', async () => {
  const { provider } = await begin({ endSession: false });
  expect(await provider.signOutUrl('token', GALLERY)).toBeUndefined();
});
