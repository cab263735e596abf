// These shapes are stored in the journal: a change to one needs a new ENTRY_FORMAT.
import type { Actor, ReviewReason } from '../generated/access.js';

export const PERMISSIONS = ['PERMISSION_VIEW', 'PERMISSION_SCAN', 'PERMISSION_ADMIN'] as const;
export type Permission = (typeof PERMISSIONS)[number];

/** Albums and collections are the nodes of the tree. */
export const NODE_TARGETS = ['TARGET_COLLECTION', 'TARGET_ALBUM'] as const;
export type NodeTarget = (typeof NODE_TARGETS)[number];
export const TARGETS = [...NODE_TARGETS, 'TARGET_PHOTO'] as const;
export type Target = (typeof TARGETS)[number];

export type LocationGrant = 'hidden' | 'files' | 'shown';

/** Where a node is in the tree. Each field is 0 for none. */
export interface TreePlace {
  parentId: number;
  /** The last collection whose policy or links it followed, and that it has left. */
  formerId: number;
  /** When a scan found it missing. */
  goneAt: number;
}

/** Ids are never used twice, so that of a deleted user or group may stay here and names nobody. */
export interface Policy {
  public: boolean;
  userIds: number[];
  groupIds: number[];
  download: boolean;
  inherit: boolean;
  /** Every arrival waits for an admin. */
  review?: boolean;
  /** A copy's, carried over from its source: it allows only those whom the copy's album allows too. */
  withinAlbum?: boolean;
  /** Unset: `files`. */
  location?: LocationGrant;
}

/** Why something waits for an admin. review.proto says what the ids mean for each reason. */
export interface Review {
  reason: ReviewReason;
  albumId: number;
  relatedPhotoId: number;
  collectionId?: number;
  createdAt: number;
}

export const SCAN_ACTOR: Actor = { user: '', label: 'scan' };

export const HIDDEN: Policy = { public: false, userIds: [], groupIds: [], download: true, inherit: false };

/** An import or a restore that has begun. */
export interface Transfer {
  id: string;
  restore: boolean;
  /** For an import: when it stops holding other changes up. */
  lapsesAt: number;
}

/** Who a user is at the OIDC provider, as of their last sign-in there. */
export interface Identity {
  issuer: string;
  subject: string;
  groups: string[];
  /** Their verified address and the value of the trusted claim, where they have them. */
  aliases: string[];
}

export interface User {
  id: number;
  name: string;
  email: string;
  groupIds: number[];
  permissions: Permission[];
  disabled: boolean;
  /** A sign-in holds only while this is what it was when the sign-in began. */
  epoch: number;
  identity?: Identity;
  /** Unset: off. */
  notices?: true;
  /** For their mails: the language that they or an admin chose, and failing that the one of their last visit. */
  language?: string;
  browserLanguage?: string;
}

export interface UserGroup {
  id: number;
  name: string;
  permissions: Permission[];
}

interface LinkBasics {
  id: number;
  tokenHash: string;
  createdAt: number;
  /** 0: never. */
  expiresAt: number;
}

export interface SignInLink extends LinkBasics {
  kind: 'sign-in';
  userId: number;
  singleUse: boolean;
  spent?: { at: number; pageNonceHash: string };
  /** It went to the user's address, and leads to this album. 0 is the front page. */
  mailed?: { albumId: number; notForAdmins?: true };
}

export interface ShareLink extends LinkBasics {
  kind: 'share';
  label: string;
  albumIds: number[];
  collectionIds?: number[];
  /** Unset: `files`. */
  location?: LocationGrant;
  /** Empty when it has no password. */
  passwordHash: string;
  download: boolean;
}

export type AccessLink = SignInLink | ShareLink;

export function newUser(id: number, name: string): User {
  return { id, name, email: '', groupIds: [], permissions: [], disabled: false, epoch: 0 };
}

export function getsMail({ email, disabled }: User): boolean {
  return email !== '' && !disabled;
}

/** What the history calls an erased user. */
export function erasedName(userId: number): string {
  return `#${userId}`;
}

export function hasExpired({ expiresAt }: { expiresAt: number }, now: number): boolean {
  return expiresAt !== 0 && expiresAt <= now;
}

/** Each once and in order, so that equal lists are stored alike. */
export function sortedIds(ids: Iterable<number>): number[] {
  return [...new Set(ids)].sort((a, b) => a - b);
}
