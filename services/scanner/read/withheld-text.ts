// The first release read no sidecars, no people and fewer tags. What they hold may be private, and the photos
// may be shared already, so an upgrade keeps that text apart until the owner agrees to it.
import { isDeepStrictEqual } from 'node:util';
import type { Media, Position } from '../../generated/catalog.js';
import type { Reading } from './file-reader.js';

/** An imported photo has no fingerprint until its first reading, and no text to go by. */
const isFromFirstRelease = ({ original, media }: Reading): boolean =>
  media.readerVersion === 0 && original.fingerprint !== '';

function textsOf({ caption, title, keywords, people }: Media): string[] {
  return [...new Set([caption, title, ...keywords, ...people])].filter(Boolean);
}

export function hasWithheld({ withheldText, withheldPosition }: Media): boolean {
  return withheldText.length > 0 || withheldPosition !== null;
}

/** A new reading with the file's `own` position, in the place of one from a sidecar that only an upgrade brought. */
export function withholdPosition(now: Reading, before: Reading | undefined, own: Position | null): Reading {
  const { position } = now.media;
  if (!before || !position || isDeepStrictEqual(position, own)) return now;
  const withheld = before.media.withheldPosition;
  const wasWithheld = withheld?.latitude === position.latitude && withheld.longitude === position.longitude;
  if (!isFromFirstRelease(before) && !wasWithheld) return now;
  return { original: now.original, media: { ...now.media, position: own, withheldPosition: position } };
}

/**
 * A new reading, less the text that only an upgrade brought. That stays withheld however often the file is
 * read again, and whatever the owner writes later shows as usual.
 */
export function withholdText(now: Reading, before: Reading | undefined): Reading {
  if (!before) return now;
  const { media } = now;
  const upgraded = isFromFirstRelease(before);
  const known = upgraded ? textsOf(before.media) : [];
  const withheldText = upgraded
    ? textsOf(media).filter((text) => !known.includes(text))
    : before.media.withheldText;
  if (withheldText.length === 0) return now;

  const isShown = (text: string): boolean => !withheldText.includes(text);
  // The owner may have changed the file to be rid of its caption.
  const formerCaption = now.original.fingerprint === before.original.fingerprint ? before.media.caption : '';
  return {
    original: now.original,
    media: {
      ...media,
      caption: isShown(media.caption) ? media.caption : formerCaption,
      title: isShown(media.title) ? media.title : '',
      keywords: media.keywords.filter(isShown),
      people: media.people.filter(isShown),
      withheldText,
    },
  };
}
