import { LANGUAGES } from '../i18n/catalogues.js';
import {
  choice,
  flag,
  httpUrl,
  integer,
  parsed,
  type SettingsOf,
  text,
  withDefault,
} from '../platform/settings/setting.js';
import { cacheStorageSettings } from '../platform/storage/settings.js';
import { isPlainAddress } from './addresses.js';

export interface Sender {
  name: string;
  address: string;
}

/** A query is refused, since nodemailer's own addresses can turn the checks of TLS off through one. */
function parseServer(value: string): URL | undefined {
  const url = new URL(value.trim());
  // Throws for a % that escapes nothing.
  decodeURIComponent(`${url.username}:${url.password}`);
  const bare = url.hostname !== '' && /^\/?$/.test(url.pathname) && !url.search && !url.hash;
  return /^smtps?:$/.test(url.protocol) && bare ? url : undefined;
}

function parseSender(value: string): Sender | undefined {
  const [, name = '', address = value.trim()] = /^([^<>\p{Cc}]*)<([^<>]+)>$/u.exec(value.trim()) ?? [];
  return isPlainAddress(address) ? { name: name.trim().replace(/^"(.*)"$/, '$1'), address } : undefined;
}

/** The settings that only mail reads. */
export const smtpSettings = {
  GALLERY_SMTP_URL: {
    ...parsed(
      'smtp://USER:PASSWORD@HOST:PORT or the same with smtps://, with no query, and with signs such as / # ? % in the password percent-encoded',
      parseServer,
      'The mail server: `smtp://` (port 587, with STARTTLS) or `smtps://` (port 465). One on loopback needs no TLS. Unset: no mail.',
    ),
    secret: true,
  },
  GALLERY_MAIL_FROM: {
    ...parsed(
      'an e-mail address, alone or as NAME <ADDRESS>',
      parseSender,
      "The sender of every mail. Without a name, it has the gallery's title.",
    ),
    check: (sender: Sender | undefined, others: Readonly<Record<string, unknown>>) =>
      others.GALLERY_SMTP_URL && !sender ? 'must be set together with GALLERY_SMTP_URL.' : undefined,
  },
  GALLERY_SMTP_INSECURE: flag(
    'Accepts a mail server without TLS, or with a certificate that cannot be checked. Others on the network may then read its password and the sign-in links.',
  ),
  GALLERY_NOTICE_DELAY_SECONDS: withDefault(
    900,
    integer(0, 604_800, 'How long sharing must have been quiet before a notice goes out.'),
  ),
  GALLERY_MAIL_SIGN_IN_EXCLUDES_ADMINS: flag(
    "Mails admins no sign-in link, so that an admin's mailbox does not open the gallery.",
  ),
};

export const mailSettings = {
  ...smtpSettings,
  // The gateway declares these three too, and the settings reference has its words for them.
  GALLERY_URL: httpUrl('The public address, which the links in mails start with.'),
  GALLERY_TITLE: withDefault('Gallery', text('The name of the gallery.')),
  GALLERY_LANGUAGE: choice(LANGUAGES, 'The language of every mail.'),
  ...cacheStorageSettings,
};

export type SmtpSettings = SettingsOf<typeof smtpSettings>;
export type MailSettings = SettingsOf<typeof mailSettings>;
