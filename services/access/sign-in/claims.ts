import { z } from 'zod';
import type { SignInWithOidcRequest } from '../../generated/access.js';
import { accessError } from '../error-codes.js';
import type { Identity } from '../model.js';
import { faultOfName, isEmail, MAX_NAME_LENGTH, UNPRINTABLE } from '../names.js';
import { providerGroupName } from '../principals.js';
import type { AccessSettings } from '../settings.js';

const MAX_CLAIMS_LENGTH = 256 * 1024;
/** OpenID Connect's own limit for a subject. */
const MAX_IDENTIFIER_LENGTH = 255;

/** What the provider says of someone, checked and in the gallery's terms. */
export interface Person {
  identity: Identity;
  /** Empty when there is none. */
  email: string;
  emailVerified: boolean;
  /** The value of the trusted claim, or empty. */
  trusted: string;
  /** For a new user. People may have chosen it themselves, so it proves nothing. */
  suggestedName: string;
  /** Entra ID sends a pointer in place of more than 200 groups. */
  groupsLeftOut: boolean;
}

function parseClaims(json: string): Record<string, unknown> {
  if (json.length > MAX_CLAIMS_LENGTH) {
    throw accessError('claims-too-large');
  }
  try {
    return z.record(z.string(), z.unknown()).parse(JSON.parse(json));
  } catch (cause) {
    throw accessError('claims-invalid', { cause });
  }
}

function field(holder: unknown, name: string): unknown {
  return typeof holder === 'object' && holder !== null && Object.hasOwn(holder, name)
    ? (holder as Record<string, unknown>)[name]
    : undefined;
}

/** A claim's own name may hold dots, as `https://example.org/groups` does, so that is tried first. */
function claimAt(claims: unknown, path: string): unknown {
  return field(claims, path) ?? path.split('.').reduce(field, claims);
}

function shortText(value: unknown): string {
  return typeof value === 'string' && value.length <= MAX_IDENTIFIER_LENGTH ? value.normalize() : '';
}

/** It leaves room for the number that tells two of a name apart. */
function asName(value: unknown): string {
  const characters = [...shortText(value).replace(UNPRINTABLE, ' ').trim()];
  return characters
    .slice(0, MAX_NAME_LENGTH - 10)
    .join('')
    .trim();
}

/** Zitadel sends roles as an object: under each role's name, the organisations that granted it. */
function namesIn(claim: unknown): unknown[] {
  if (typeof claim !== 'object' || claim === null || Array.isArray(claim)) return [claim].flat();
  // Any other object, such as Keycloak's `realm_access`, names no groups by its keys.
  const isGrant = (value: unknown): boolean =>
    Object.keys(z.record(z.string(), z.string()).safeParse(value).data ?? {}).length > 0;
  return Object.entries(claim).flatMap(([role, grantedBy]) => (isGrant(grantedBy) ? [role] : []));
}

export function personOf(
  { issuer, subject, claimsJson }: Pick<SignInWithOidcRequest, 'issuer' | 'subject' | 'claimsJson'>,
  { GALLERY_OIDC_GROUPS_CLAIM: groupsClaim, GALLERY_OIDC_TRUSTED_CLAIM: trustedClaim }: AccessSettings,
): Person {
  if (!issuer || !shortText(subject)) {
    throw accessError('claims-incomplete');
  }
  const claims = parseClaims(claimsJson);
  const email = typeof claims.email === 'string' && isEmail(claims.email) ? claims.email : '';
  // Some providers send it as text.
  const emailVerified = email !== '' && (claims.email_verified === true || claims.email_verified === 'true');
  const trusted = trustedClaim ? shortText(claimAt(claims, trustedClaim)) : '';
  const sentGroups = namesIn(claimAt(claims, groupsClaim)).map((sent) => providerGroupName(shortText(sent)));
  const groups = [...new Set(sentGroups)].filter((name) => !faultOfName(name)).sort();
  const names = [claims.preferred_username, emailVerified && email, claims.name, subject].map(asName);
  return {
    identity: { issuer, subject, groups, aliases: [emailVerified ? email : '', trusted].filter(Boolean) },
    email,
    emailVerified,
    trusted,
    suggestedName: names.find((name) => !faultOfName(name)) ?? 'user',
    groupsLeftOut: field(claims._claim_names, groupsClaim) !== undefined,
  };
}
