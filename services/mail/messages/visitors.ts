// The words of the mails that relatives get.
import type { Translator } from '../../i18n/translator.js';
import type { PhotoGroup } from '../news/new-photos.js';
import type { Content, Section } from './layout.js';

const GROUPS_LISTED = 12;
const GROUPS_PICTURED = 3;

/** Where a mail's button leads. With `lifeMinutes` it is a link that signs in. */
export interface WayIn {
  url: string;
  lifeMinutes?: number;
}

export interface Addressing {
  t: Translator;
  /** The gallery's. */
  title: string;
  user: string;
  wayIn: WayIn;
}

function linkNotes({ t, user, wayIn: { lifeMinutes } }: Addressing): string[] {
  if (!lifeMinutes) return [t('You will be asked to sign in with your usual account.')];
  const days = Math.floor(lifeMinutes / (24 * 60));
  return [
    t('This link signs you in as {user}, with no password. Do not forward this e-mail.', { user }),
    days > 0
      ? t.plural(days, 'It works for {count} day.', 'It works for {count} days.')
      : t.plural(
          lifeMinutes,
          'It works once, within {count} minute.',
          'It works once, within {count} minutes.',
        ),
  ];
}

export function signInContent(addressing: Addressing): Content {
  const { t, title, user, wayIn } = addressing;
  return {
    subject: t('Sign in to {title}', { title }),
    heading: t('Welcome, {user}', { user }),
    paragraphs: [
      t('Someone asked to sign in with your e-mail address. If that was not you, ignore this e-mail.'),
    ],
    button: { label: t('Sign in'), url: wayIn.url },
    notes: linkNotes(addressing),
  };
}

export function invitationContent(addressing: Addressing): Content {
  const { t, title, user, wayIn } = addressing;
  return {
    subject: t('You are invited to {title}', { title }),
    heading: t('Photos have been shared with you'),
    paragraphs: [t('Welcome, {user}', { user })],
    button: { label: t('See the photos'), url: wayIn.url },
    notes: linkNotes(addressing),
  };
}

/** The groups that have thumbnails in a notice. */
export function picturedGroups(groups: readonly PhotoGroup[]): PhotoGroup[] {
  return groups.slice(0, GROUPS_PICTURED);
}

function countWords(t: Translator, groups: readonly PhotoGroup[]): string {
  const count = groups.reduce((sum, { photoIds }) => sum + photoIds.length, 0);
  return t.plural(count, '{count} new photo', '{count} new photos');
}

export function noticeContent(
  addressing: Addressing,
  groups: readonly PhotoGroup[],
  thumbnails: ReadonlyMap<number, Buffer>,
): Content {
  const { t, title, wayIn } = addressing;
  const sections = groups.slice(0, GROUPS_LISTED).map((group): Section => ({
    title: group.album?.name ?? t('Single photos'),
    about: [countWords(t, [group]), group.album && t.albumDate(group.album)].filter(Boolean).join(' · '),
    pictures: group.previews.flatMap(({ id }) => thumbnails.get(id) ?? []),
  }));
  const rest = groups.slice(GROUPS_LISTED);
  if (rest.length > 0) sections.push({ title: t('And more'), about: countWords(t, rest) });
  const only = groups.length === 1 ? groups[0]?.album : undefined;
  return {
    subject: t('New photos in {name}', { name: only?.name ?? title }),
    heading: t('Photos have been shared with you'),
    paragraphs: groups.length > 1 ? [countWords(t, groups)] : [],
    sections,
    button: { label: t('See the photos'), url: wayIn.url },
    notes: linkNotes(addressing),
  };
}
