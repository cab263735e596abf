// Turns a job into a mail, from what is true at this moment.
import { isDeepStrictEqual } from 'node:util';
import type { LinkPurpose, Recipient } from '../generated/access.js';
import { adminTranslatorIn, translatorIn } from '../i18n/translator.js';
import { alertContent } from './messages/admins.js';
import { layOut } from './messages/layout.js';
import {
  type Addressing,
  invitationContent,
  noticeContent,
  picturedGroups,
  signInContent,
  type WayIn,
} from './messages/visitors.js';
import type { News, Notices } from './news/notices.js';
import type { Job, JobKind } from './outbox.js';
import type { MailParts } from './parts.js';
import type { MailSettings } from './settings.js';
import type { Message } from './smtp.js';
import { loadThumbnails } from './thumbnails.js';
import { unsubscribeToken } from './unsubscribe-token.js';

const PURPOSES: Record<JobKind, LinkPurpose> = {
  'sign-in': 'LINK_PURPOSE_SIGN_IN',
  invitation: 'LINK_PURPOSE_INVITATION',
  notice: 'LINK_PURPOSE_NOTICE',
};

export function isExcluded({ admin }: Recipient, settings: MailSettings): boolean {
  return admin && settings.GALLERY_MAIL_SIGN_IN_EXCLUDES_ADMINS;
}

/** Undefined if the user can no longer get mail. */
export async function recipientOf({ access }: MailParts, job: Job): Promise<Recipient | undefined> {
  const { recipients, transferRevision } = await access.ListRecipients({});
  return transferRevision === job.transferRevision
    ? recipients.find(({ id }) => id === job.userId)
    : undefined;
}

async function wayIn(parts: MailParts, recipient: Recipient, kind: JobKind, albumId = 0): Promise<WayIn> {
  const { access, galleryUrl, settings } = parts;
  // A link would get round the provider's second factor, and outlast an account that it has closed. Only
  // an invitation is the owner's own decision to give one.
  if ((recipient.oidc && kind !== 'invitation') || isExcluded(recipient, settings))
    return { url: `${galleryUrl}/auth/login${albumId ? `?next=/album/${albumId}/` : ''}` };
  const { id: userId, email } = recipient;
  const { token, lifeMinutes } = await access.CreateMailedLink({
    userId,
    email,
    purpose: PURPOSES[kind],
    albumId,
    notForAdmins: settings.GALLERY_MAIL_SIGN_IN_EXCLUDES_ADMINS,
  });
  return { url: `${galleryUrl}/link/${token}`, lifeMinutes };
}

async function addressingOf(
  parts: MailParts,
  recipient: Recipient,
  job: Job,
  albumId?: number,
): Promise<Addressing> {
  const { GALLERY_TITLE: title, GALLERY_LANGUAGE: fixed } = parts.settings;
  const t = translatorIn(recipient.language || job.language, fixed);
  return { t, title, user: recipient.name, wayIn: await wayIn(parts, recipient, job.kind, albumId) };
}

/** A sign-in link or an invitation. */
export async function composeLinkMail(parts: MailParts, recipient: Recipient, job: Job): Promise<Message> {
  const addressing = await addressingOf(parts, recipient, job);
  const content = job.kind === 'sign-in' ? signInContent(addressing) : invitationContent(addressing);
  return layOut(addressing.t, addressing.title, content);
}

/** Undefined if the news, or whom it is for, has changed while the thumbnails were made. */
export async function composeNotice(
  parts: MailParts,
  notices: Notices,
  { recipient, job, news }: { recipient: Recipient; job: Job; news: News },
): Promise<Message | undefined> {
  const { settings, galleryUrl, secret } = parts;
  const title = settings.GALLERY_TITLE;
  const unsubscribeUrl = `${galleryUrl}/unsubscribe/${unsubscribeToken(secret, recipient)}`;
  if (news.alerts) {
    const t = adminTranslatorIn(recipient.language, settings.GALLERY_LANGUAGE);
    return layOut(t, title, { ...alertContent(t, title, galleryUrl, news.alerts), unsubscribeUrl });
  }

  const { groups } = news;
  const thumbnails = await loadThumbnails(
    parts,
    picturedGroups(groups).flatMap(({ previews }) => previews),
  );
  const unchanged =
    isDeepStrictEqual(await recipientOf(parts, job), recipient) &&
    isDeepStrictEqual(await notices.settledNews(recipient, job.transferRevision), news);
  if (!unchanged) return undefined;
  const addressing = await addressingOf(
    parts,
    recipient,
    job,
    groups.length === 1 ? groups[0]?.album?.id : 0,
  );
  return layOut(addressing.t, title, { ...noticeContent(addressing, groups, thumbnails), unsubscribeUrl });
}
