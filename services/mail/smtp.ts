import { createTransport, type SendMailOptions, type SMTPTransportOptions } from 'nodemailer';
import { encodeWord } from 'nodemailer/lib/mime-funcs';
import { type GalleryError, messageOf } from '../platform/errors.js';
import { isLoopback } from '../platform/hosts.js';
import { isPlainAddress, withoutAddresses } from './addresses.js';
import { mailError } from './error-codes.js';
import type { Sender, SmtpSettings } from './settings.js';

const MAX_REASON_LENGTH = 300;

/** A mail without its envelope. */
export type Message = Pick<SendMailOptions, 'attachments' | 'messageId'> & {
  subject: string;
  text: string;
  html: string;
  /** The address that stops such mails in one click (RFC 8058). */
  unsubscribeUrl?: string;
};

/** Both calls reject with `mail-server-failed` where a later try may work, and otherwise with another code. */
export interface Smtp {
  /** As HOST:PORT. */
  server: string;
  from: Sender;
  /** Connects and signs in, and sends nothing. */
  check(): Promise<void>;
  send(to: string, message: Message): Promise<void>;
}

function connectionTo(url: URL, insecure: boolean): SMTPTransportOptions & { port: number } {
  const secure = url.protocol === 'smtps:';
  const [user, pass] = [url.username, url.password].map(decodeURIComponent);
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port) || (secure ? 465 : 587),
    secure,
    auth: user ? { user, pass } : undefined,
    // A relay on this machine often offers TLS with a certificate that nobody signed.
    ignoreTLS: isLoopback(url),
    requireTLS: !isLoopback(url) && !insecure,
    tls: { rejectUnauthorized: !insecure },
    connectionTimeout: 10_000,
    greetingTimeout: 15_000,
    socketTimeout: 60_000,
    disableFileAccess: true,
    disableUrlAccess: true,
  };
}

/** The forms in which a server could repeat the password: as it is, and as the two ways of signing in send it. */
function passwordForms({ username, password }: URL): string[] {
  const [user, pass = ''] = [username, password].map(decodeURIComponent);
  const encoded = [`\0${user}\0${pass}`, pass].map((text) => Buffer.from(text).toString('base64'));
  return pass ? [...encoded, pass] : [];
}

/** A spam filter may quote the link that it objects to, and that link still opens. */
const withoutTokens = (text: string): string => text.replace(/(\/(?:link|unsubscribe)\/)\S+/g, '$1…');

/** It has no `cause`, which would carry the server's unfiltered words into the log. */
function failureOf(error: unknown, url: URL): GalleryError {
  const { command, responseCode = 0 } = error as { command?: string; responseCode?: number };
  const said = passwordForms(url).reduce((text, form) => text.replaceAll(form, '…'), messageOf(error));
  const reason = withoutTokens(withoutAddresses(said)).replace(/\s+/g, ' ').slice(0, MAX_REASON_LENGTH);
  // A refused password or sender is a fault of the settings, and the mail can go once those are put right.
  const final = responseCode >= 500 && responseCode !== 530 && (command === 'RCPT TO' || command === 'DATA');
  return mailError(final ? 'mail-refused' : 'mail-server-failed', { reason });
}

const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');

/** Mail apps decode what looks like `=?UTF-8?Q?…?=`, so a name of that form is itself encoded. */
function subjectOf(text: string): string {
  return text.includes('=?') ? encodeWord(oneLine(text), 'B', 52) : oneLine(text);
}

export function createSmtp(settings: SmtpSettings & { GALLERY_TITLE: string }): Smtp {
  const { GALLERY_SMTP_URL: url, GALLERY_MAIL_FROM: sender } = settings;
  if (!url || !sender) throw mailError('mail-not-set');
  const connection = connectionTo(url, settings.GALLERY_SMTP_INSECURE);
  const transport = createTransport(connection);
  const from = { name: oneLine(sender.name || settings.GALLERY_TITLE), address: sender.address };
  const fail = (error: unknown): never => {
    throw failureOf(error, url);
  };
  return {
    server: `${url.hostname}:${connection.port}`,
    from,
    check: async () => void (await transport.verify().catch(fail)),
    async send(address, { subject, unsubscribeUrl, ...content }) {
      if (!isPlainAddress(address)) throw mailError('mail-address-invalid');
      const headers = {
        // So that no out-of-office reply quotes a link back to the sender's mailbox.
        'Auto-Submitted': 'auto-generated',
        ...(unsubscribeUrl && {
          // On one line: some providers do not honour a folded one.
          'List-Unsubscribe': { prepared: true, value: `<${unsubscribeUrl}>` },
          'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
        }),
      };
      await transport
        .sendMail({ ...content, from, to: { name: '', address }, subject: subjectOf(subject), headers })
        .catch(fail);
    },
  };
}
