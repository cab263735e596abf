// The first release read no sidecars, no people and fewer tags. What they hold may be private, and the photos
// may be shared already, so an upgrade keeps that text apart until the owner agrees to it.
import type { Media } from '../../generated/catalog.js';
import type { Reading } from './file-reader.js';

/** An imported photo has no fingerprint until its first reading, and no text to go by. */
const isFromFirstRelease = ({ original, media }: Reading): boolean =>
  media.readerVersion === 0 && original.fingerprint !== '';

function textsOf({ caption, title, keywords, people }: Media): string[] {
  return [...new Set([caption, title, ...keywords, ...people])].filter(Boolean);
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
