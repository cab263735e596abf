import { z } from 'zod';
import {
  flag,
  integer,
  type Setting,
  type SettingsOf,
  structured,
  text,
  withDefault,
} from '../platform/settings/setting.js';

function names(about: string): Setting<string[]> {
  return withDefault<string[]>([], structured('a list of names', z.array(z.string().min(1)), about));
}

export const accessSettings = {
  GALLERY_SESSION_DAYS: withDefault(
    365,
    integer(1, 400, 'How many days a browser stays signed in by a sign-in link, and keeps a share link.'),
  ),
  GALLERY_SIGN_IN_LINK_DAYS: withDefault(
    7,
    integer(1, 3650, 'How many days a sign-in link can be opened, unless it is given an expiry of its own.'),
  ),
  GALLERY_OIDC_SESSION_HOURS: withDefault(
    24,
    integer(1, 9600, 'How many hours an OIDC sign-in lasts: the longest that a lost group goes unnoticed.'),
  ),
  GALLERY_OIDC_GROUPS_CLAIM: withDefault(
    'groups',
    text('The claim that lists the groups. Dots reach into an object, as in `realm_access.roles`.'),
  ),
  GALLERY_OIDC_TRUSTED_CLAIM: text(
    'A claim that people cannot choose for themselves. It joins them to the user who has its value as name or e-mail address. Unset: only a verified address joins.',
  ),
  GALLERY_OIDC_ADMIN_GROUPS: names("The provider's groups whose members are admins."),
  GALLERY_OIDC_ADMIN_USERS: names(
    'The people who are admins, each by verified e-mail address, subject or value of the trusted claim.',
  ),
  GALLERY_OIDC_KNOWN_USERS_ONLY: flag(
    'Refuses those who match no user and are not named as admins, where otherwise they get a new user.',
  ),
};

export type AccessSettings = SettingsOf<typeof accessSettings>;
