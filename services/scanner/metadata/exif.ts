import { type ByteSource, hasText, partOf, unlessDamaged } from '../../media/byte-source.js';
import { type Directory, openTiff, readDirectory, TAG } from '../../media/tiff.js';
import type { Notes } from './facts.js';
import { decodeText, decodeUtf16 } from './text.js';

const APPLE_CONTENT_IDENTIFIER = 0x11;

async function textOf(tags: Directory | undefined, tag: number): Promise<string | undefined> {
  const bytes = tags?.has(tag) && (await tags.bytes(tag));
  return bytes ? decodeText(bytes) : undefined;
}

async function windowsText(tags: Directory, tag: number): Promise<string | undefined> {
  const bytes = tags.has(tag) && (await tags.bytes(tag));
  return bytes ? decodeUtf16(bytes, true) : undefined;
}

async function livePhotoIdOf(exposure: Directory): Promise<string | undefined> {
  const place = exposure.place(TAG.makerNote);
  if (!place) return undefined;
  const note = partOf(exposure.source, place.start, place.length);
  const label = await note.read(0, 14);
  if (!hasText(label, 0, 'Apple iOS')) return undefined;
  return textOf(await readDirectory(note, 14, hasText(label, 12, 'II')), APPLE_CONTENT_IDENTIFIER);
}

/** UserComment is left out: cameras and apps fill it with their own diagnostics. */
export async function notesOfTags(tags: Directory, exposureTags?: Directory): Promise<Notes> {
  const exposure = exposureTags ?? (await unlessDamaged(async () => tags.at(await tags.number(TAG.exif))));
  const make = await textOf(tags, TAG.make);
  return {
    taken: (await textOf(exposure, TAG.dateTimeOriginal)) ?? (await textOf(tags, TAG.dateTimeOriginal)),
    created: await textOf(exposure, TAG.dateTimeDigitized),
    captions: [
      await textOf(tags, TAG.description),
      await windowsText(tags, TAG.windowsTitle),
      await windowsText(tags, TAG.windowsComment),
    ],
    keywords: (await windowsText(tags, TAG.windowsKeywords))?.split(';'),
    make,
    model: await textOf(tags, TAG.model),
    orientation: await tags.number(TAG.orientation),
    livePhotoId:
      exposure && make === 'Apple' ? await unlessDamaged(() => livePhotoIdOf(exposure)) : undefined,
  };
}

export async function readExif(block: ByteSource | undefined): Promise<Notes> {
  return (block && (await unlessDamaged(async () => notesOfTags(await openTiff(block))))) ?? {};
}
