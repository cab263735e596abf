import { generateKeyPairSync } from 'node:crypto';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import MemoryAdapter from 'oidc-provider/lib/adapters/memory_adapter.js';
import { drain, listen } from '../../services/platform/http-port.js';
import { newToken } from '../../services/platform/secrets.js';

const CLIENT_ID = 'vitrine-gallery';
const HOUR = 3600;

// The library's own pages load fonts from another site.
const page = (body) => `<!doctype html><html lang="en"><title>Test provider</title>${body}</html>`;
const LOGIN_FORM = page(
  '<form method="post"><label>Account <input name="login"></label><button>Sign in</button></form>',
);

function createProvider(issuer, client, accounts, configuration) {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return new Provider(issuer, {
    // The default, by a factory: otherwise each start warns that it is not for production.
    adapter: (name) => new MemoryAdapter(name),
    clients: [client],
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: [newToken()] },
    // These come from the userinfo endpoint alone, and groups only for their own scope, as with Authelia.
    claims: {
      email: ['email', 'email_verified'],
      profile: ['name', 'preferred_username'],
      groups: ['groups'],
    },
    findAccount: (_context, sub) =>
      accounts[sub] && { accountId: sub, claims: () => ({ sub, ...accounts[sub] }) },
    ttl: { AccessToken: HOUR, Grant: HOUR, IdToken: HOUR, Interaction: HOUR, Session: HOUR },
    async loadExistingGrant({ oidc }) {
      const grant = new oidc.provider.Grant({ clientId: CLIENT_ID, accountId: oidc.session.accountId });
      grant.addOIDCScope(oidc.params.scope);
      await grant.save();
      return grant;
    },
    renderError(context, { error }) {
      context.body = page(`<p>${error}</p>`);
    },
    features: {
      devInteractions: { enabled: false },
      rpInitiatedLogout: {
        enabled: configuration.endSession,
        logoutSource(context, form) {
          context.body = page(
            `${form}<button form="op.logoutForm" name="logout" value="yes">Sign out</button>`,
          );
        },
      },
    },
    clientAuthMethods: [client.token_endpoint_auth_method],
  });
}

/**
 * A real OpenID Connect provider on loopback. `accounts` holds the claims of each subject, and may be changed
 * later; typing a subject signs in as it. Give `env` to the gallery, then its address to `register`.
 */
export async function startOidcProvider({
  accounts = {},
  clientAuth = 'client_secret_basic',
  endSession = true,
} = {}) {
  const clientSecret = `${newToken()} +:%`;
  let provider;
  const server = createServer(async (request, response) => {
    if (!provider) return response.writeHead(503).end();
    if (!request.url.startsWith('/interaction/')) return provider.callback()(request, response);
    const accountId = new URLSearchParams(await text(request)).get('login');
    if (!accounts[accountId]) return response.setHeader('Content-Type', 'text/html').end(LOGIN_FORM);
    await provider
      .interactionFinished(request, response, { login: { accountId } })
      .catch(() => response.writeHead(400).end('This sign-in is over.'));
  });
  const port = await listen(server, '127.0.0.1', 0, 'another port');
  const issuer = `http://127.0.0.1:${port}`;

  /** Takes a visitor through the provider, without a browser, and gives the callback's address unopened. */
  async function follow(visitor, address, subject) {
    const asksWho = address.startsWith(`${issuer}/interaction/`);
    const response = await (asksWho ? visitor.post(address, { login: subject }) : visitor.request(address));
    const location = response.headers.get('location');
    if (!location) throw new Error(`The sign-in stopped at ${address}: ${await response.text()}`);
    const url = new URL(location, response.url);
    return url.origin === issuer ? follow(visitor, url.href, subject) : url.href;
  }

  const authorize = (visitor, subject, next = '/') =>
    follow(visitor, `/auth/login?${new URLSearchParams({ next })}`, subject);

  return {
    issuer,
    accounts,
    env: {
      GALLERY_OIDC_ISSUER: issuer,
      GALLERY_OIDC_CLIENT_ID: CLIENT_ID,
      GALLERY_OIDC_CLIENT_SECRET: clientSecret,
    },
    register(galleryUrl) {
      const client = {
        client_id: CLIENT_ID,
        client_secret: clientSecret,
        token_endpoint_auth_method: clientAuth,
        redirect_uris: [`${galleryUrl}/auth/callback`],
        post_logout_redirect_uris: [`${galleryUrl}/`],
      };
      provider = createProvider(issuer, client, accounts, { endSession });
    },
    follow,
    authorize,
    /** Gives the gallery's answer to the callback. */
    signIn: async (visitor, subject, next = '/') => visitor.request(await authorize(visitor, subject, next)),
    stop: () => drain(server, 0),
    /** After `stop`, on the same port. */
    resume: () => listen(server, '127.0.0.1', port, 'another port'),
  };
}
