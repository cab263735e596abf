import type { DatePrecision } from '../../../generated/catalog.js';
import type { LocationName, PrecisionName } from '../../api/fields.js';
import type { AlbumAnswer } from '../../api/operations/albums.js';
import type { LinkLife } from '../../api/operations/links.js';
import type { PhotoAnswer } from '../../api/operations/photos.js';
import type { PolicyAnswer, TargetName } from '../../api/sharing.js';
import type { Translator } from '../../../i18n/translator.js';
import type { PermissionName } from '../../view/permissions.js';
import { line } from './controls.js';

const NAMES_SHOWN = 4;

const PRECISIONS: Record<PrecisionName, DatePrecision> = {
  second: 'DATE_PRECISION_SECOND',
  day: 'DATE_PRECISION_DAY',
  month: 'DATE_PRECISION_MONTH',
  year: 'DATE_PRECISION_YEAR',
};

export function albumDate(t: Translator, { date, endDate, datePrecision }: AlbumAnswer): string {
  return t.albumDate({ date, endDate, datePrecision: PRECISIONS[datePrecision ?? 'day'] });
}

export function photoDate(t: Translator, { takenAt, takenAtPrecision }: PhotoAnswer): string {
  return t.photoDate({ takenAt, takenPrecision: PRECISIONS[takenAtPrecision ?? 'second'] });
}

export function someNames(t: Translator, names: readonly string[], total = names.length): string {
  const shown = names.slice(0, NAMES_SHOWN).join(', ');
  const rest = total - Math.min(names.length, NAMES_SHOWN);
  return rest > 0 ? t('{names} and {count} more', { names: shown, count: t.number(rest) }) : shown;
}

export function howMany(t: Translator, target: TargetName, count: number): string {
  if (target === 'collection') return t.plural(count, '{count} collection', '{count} collections');
  return target === 'album'
    ? t.plural(count, '{count} album', '{count} albums')
    : t.plural(count, '{count} photo', '{count} photos');
}

/** Nothing for `files`, which is what all that was shared before there was a choice has. */
export function locationWords(t: Translator, location: LocationName): string {
  return { hidden: t('location hidden'), files: '', shown: t('location shown') }[location];
}

/** A policy, or the lack of one, in a few words. */
export function policyWords(
  t: Translator,
  target: TargetName,
  policy: PolicyAnswer | null,
  inCollection = false,
): string {
  if (!policy && target === 'photo') return t('Same as its album');
  if (!policy) return inCollection ? t('Same as its collection') : t('Nobody yet');
  const who = policy.public ? t('Public') : someNames(t, [...policy.groups, ...policy.users]);
  if (!who) return target === 'photo' ? t('Hidden') : t('Nobody');
  return line(
    who,
    !policy.download && t('no downloads'),
    locationWords(t, policy.location),
    target !== 'photo' && !policy.inherit && t('without its photos'),
    policy.withinAlbum && t('only within its album'),
    policy.review && t('you look first'),
  );
}

export function permissionWords(t: Translator): Record<PermissionName, [label: string, hint: string]> {
  return {
    view: [t('Sees everything'), t('Every album and photo, hidden ones too.')],
    scan: [t('Scans'), t('Starts scans and reads their reports.')],
    admin: [t('Admin'), t('Sees everything and manages the gallery.')],
  };
}

export function when(t: Translator, moment: string): string {
  return t.moment(Date.parse(moment));
}

export function hasExpired({ expiresAt }: Pick<LinkLife, 'expiresAt'>): boolean {
  return expiresAt !== null && Date.parse(expiresAt) <= Date.now();
}

export function expiryWords(t: Translator, link: Pick<LinkLife, 'expiresAt'>): string {
  if (link.expiresAt === null) return t('Never expires');
  const values = { when: when(t, link.expiresAt) };
  return hasExpired(link) ? t('Expired {when}', values) : t('Expires {when}', values);
}

export function lifeWords(t: Translator, link: LinkLife): string {
  const use = link.lastUsedAt ? t('Last used {when}', { when: when(t, link.lastUsedAt) }) : t('Not used yet');
  return line(expiryWords(t, link), use);
}

export function shareName(t: Translator, id: number, label: string): string {
  return label || t('Share link {id}', { id });
}
