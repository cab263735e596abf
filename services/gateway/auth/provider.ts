import { LRUCache } from 'lru-cache';
import * as client from 'openid-client';
import type { SignInWithOidcRequestInit } from '../../generated/access.js';
import { type GalleryError, isKind, messageOf } from '../../platform/errors.js';
import { gatewayError } from '../error-codes.js';
import type { Attempt } from './attempts.js';
import type { AuthSettings } from './settings.js';

const TIMEOUT_SECONDS = 5;
/** Short, so that a visitor gets our page and not a dead address when the provider is down. */
const DISCOVERY_MS = 30_000;

/** The OpenID Connect provider. Its calls reject as `unavailable`, or as `invalid` when it refuses. */
export interface Provider {
  /** With `otherAccount` the provider asks who signs in, even if it knows the browser. */
  signInUrl(attempt: Attempt, callback: string, otherAccount?: boolean): Promise<URL>;
  /** Takes the whole address that the browser came back to. */
  finish(attempt: Attempt, cameBackTo: URL): Promise<SignInWithOidcRequestInit>;
  /** Undefined where the provider has no such thing. */
  signOutUrl(idToken: string, returnTo: string): Promise<URL | undefined>;
}

function clientAuth({
  GALLERY_OIDC_CLIENT_SECRET: secret,
  GALLERY_OIDC_CLIENT_AUTH: chosen,
}: AuthSettings): client.ClientAuth {
  if (!secret) return client.None();
  return (server, metadata, body, headers) => {
    const offersBasic = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
    if (chosen ? chosen === 'client_secret_post' : !offersBasic) {
      return client.ClientSecretPost(secret)(server, metadata, body, headers);
    }
    // The library's own also escapes `-`, `.` and `_`, which fails at a provider that does not unescape.
    const pair = [metadata.client_id, secret].map(encodeURIComponent).join(':');
    headers.set('authorization', `Basic ${Buffer.from(pair).toString('base64')}`);
  };
}

/** Every provider must know `login`, and many refuse `select_account`. Google documents only the second. */
function promptForAccount(issuer: URL): string {
  return issuer.hostname === 'accounts.google.com' ? 'select_account' : 'login';
}

function unavailable(cause: unknown): GalleryError {
  return gatewayError('provider-unavailable', { cause });
}

/** Tells a provider that is down from one that refuses, which the library's errors do not. */
const reach: client.CustomFetch = async (url, options) => {
  const response = await fetch(url, options as RequestInit).catch((cause: unknown) =>
    Promise.reject(unavailable(cause)),
  );
  if (response.status < 500) return response;
  await response.body?.cancel();
  throw unavailable(new Error(`${url} answered ${response.status}`));
};

/** The provider's own words go to the log, where they tell the operator of a wrong secret or scope. */
function translate(error: unknown): GalleryError {
  const { cause } = Object(error) as Error;
  if (isKind(cause, 'unavailable')) return cause;
  const said: unknown =
    error instanceof client.WWWAuthenticateChallengeError ? error.cause[0]?.parameters : error;
  const { error: code, error_description: description } = Object(said) as Record<string, unknown>;
  const words = [messageOf(error), code, description, cause instanceof Error && cause.message].filter(
    Boolean,
  );
  return gatewayError('sign-in-not-completed', { cause: words.join(': ').slice(0, 500) });
}

async function vouchedFor(
  config: client.Configuration,
  attempt: Attempt,
  cameBackTo: URL,
): Promise<SignInWithOidcRequestInit> {
  const tokens = await client.authorizationCodeGrant(config, cameBackTo, {
    pkceCodeVerifier: attempt.codeVerifier,
    expectedState: attempt.state,
    expectedNonce: attempt.nonce,
  });
  const fromToken = tokens.claims();
  if (!fromToken) throw new Error('The provider sent no ID token');
  const { iss: issuer, sub: subject } = fromToken;
  // Authelia gives groups and addresses only here.
  const info = config.serverMetadata().userinfo_endpoint
    ? await client.fetchUserInfo(config, tokens.access_token, subject)
    : undefined;
  // That one address is verified says nothing of another.
  const verified =
    info?.email && info.email !== fromToken.email ? { email_verified: info.email_verified } : {};
  const claimsJson = JSON.stringify({ ...fromToken, ...info, ...verified });
  return { issuer, subject, claimsJson, idToken: tokens.id_token };
}

export function createProvider(issuer: URL, clientId: string, settings: AuthSettings): Provider {
  const discovered = new LRUCache<string, client.Configuration>({
    max: 1,
    ttl: DISCOVERY_MS,
    fetchMethod: () =>
      client.discovery(issuer, clientId, undefined, clientAuth(settings), {
        timeout: TIMEOUT_SECONDS,
        [client.customFetch]: reach,
        // The settings let plain http through only on loopback, or by GALLERY_OIDC_INSECURE_HTTP.
        execute: issuer.protocol === 'http:' ? [client.allowInsecureRequests] : [],
      }),
  });
  const discover = (): Promise<client.Configuration> =>
    discovered.forceFetch(issuer.href).catch((cause: unknown) => Promise.reject(unavailable(cause)));

  return {
    async signInUrl({ state, nonce, codeVerifier }, callback, otherAccount) {
      const config = await discover();
      // Dex and Authelia send groups only for this scope, and Keycloak refuses it unless it is defined.
      const groups = config.serverMetadata().scopes_supported?.includes('groups') ? ' groups' : '';
      return client.buildAuthorizationUrl(config, {
        redirect_uri: callback,
        scope: settings.GALLERY_OIDC_SCOPES ?? `openid profile email${groups}`,
        code_challenge: await client.calculatePKCECodeChallenge(codeVerifier),
        code_challenge_method: 'S256',
        state,
        nonce,
        ...(otherAccount && { prompt: promptForAccount(issuer) }),
      });
    },

    async finish(attempt, cameBackTo) {
      const config = await discover();
      return vouchedFor(config, attempt, cameBackTo).catch((error: unknown) =>
        Promise.reject(translate(error)),
      );
    },

    async signOutUrl(idToken, returnTo) {
      const config = await discover();
      if (!config.serverMetadata().end_session_endpoint) return undefined;
      return client.buildEndSessionUrl(config, {
        id_token_hint: idToken,
        post_logout_redirect_uri: returnTo,
      });
    },
  };
}
