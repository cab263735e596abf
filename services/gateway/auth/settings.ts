import { isLoopback } from '../../platform/hosts.js';
import {
  choice,
  flag,
  httpUrl,
  parsed,
  secret,
  type SettingsOf,
  text,
} from '../../platform/settings/setting.js';

function checkIssuer(issuer: URL | undefined, others: Readonly<Record<string, unknown>>): string | undefined {
  if (!issuer) return others.GALLERY_OIDC_CLIENT_ID ? 'must be set with GALLERY_OIDC_CLIENT_ID.' : undefined;
  if (!others.GALLERY_OIDC_CLIENT_ID) return 'needs GALLERY_OIDC_CLIENT_ID too.';
  if (issuer.pathname.includes('/.well-known/'))
    return 'name the issuer itself, without /.well-known/ and what follows.';
  return issuer.protocol === 'http:' && !isLoopback(issuer) && !others.GALLERY_OIDC_INSECURE_HTTP
    ? 'use https. Plain http needs a loopback address, or GALLERY_OIDC_INSECURE_HTTP=true.'
    : undefined;
}

export const authSettings = {
  GALLERY_OIDC_ISSUER: {
    ...httpUrl(
      'The issuer of the OpenID Connect provider, exactly as it names itself. Unset: sign-in links only.',
    ),
    check: checkIssuer,
  },
  GALLERY_OIDC_CLIENT_ID: text("The gallery's client id at the provider."),
  GALLERY_OIDC_CLIENT_SECRET: secret(
    1,
    "That client's secret. Unset: a public client, which relies on PKCE.",
  ),
  GALLERY_OIDC_CLIENT_AUTH: choice(
    ['client_secret_basic', 'client_secret_post'],
    'How the secret is sent. Unset: `client_secret_basic`, unless the provider does not offer it.',
  ),
  GALLERY_OIDC_SCOPES: parsed(
    'scopes with spaces between, such as openid profile email',
    (value) =>
      /^[!#-[\]-~ ]+$/.test(value) && value.split(' ').includes('openid') ? value.trim() : undefined,
    'The scopes to ask for. Unset: `openid profile email`, and `groups` where the provider offers it.',
  ),
  GALLERY_OIDC_INSECURE_HTTP: flag(
    'Allows a plain `http` issuer beyond loopback. Anyone on the way to it can then sign in as anyone.',
  ),
};

export type AuthSettings = SettingsOf<typeof authSettings>;
