import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { type Translator, translatorIn } from '../i18n/translator.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import type { Item } from './layout.js';
import type { Folder } from './names.js';

/** No file in a storage has this key. */
const NOTICE_KEY = '';
const NOTICE_VERSION = 'notice';

/** The text file that names what an archive leaves out or replaces. It is laid out and read like one more original. */
export interface Notice {
  bytes: Buffer;
  item: Item;
}

function pathOf(name: string, folder: Folder | undefined): string {
  return folder ? pathOf(`${folder.name}/${name}`, folder.parent) : name;
}

type Reason = 'archived' | 'withheld' | 'replaced';

function explanationsIn(t: Translator): Record<Reason, string> {
  return {
    archived: t(
      "These files are not in this archive, because they are in cold storage.\nAsk the gallery's owner to restore them, and then download them again.",
    ),
    withheld: t(
      'These files are not in this archive. You get files without their location,\nand these could be neither cleared of it nor converted.',
    ),
    replaced: t(
      'You get files without their location, and it could not be removed from these.\nIn their place this archive has a full-size picture, or a video as the gallery plays it.',
    ),
  };
}

/** Takes the photos that each explanation applies to. Undefined where there are none. */
export function noticeOf(items: Record<Reason, readonly Item[]>, language: string): Notice | undefined {
  const reasons = (['archived', 'withheld', 'replaced'] as const).filter(
    (reason) => items[reason].length > 0,
  );
  const first = reasons[0] && items[reasons[0]][0];
  if (!first) return undefined;
  const t = translatorIn(language);
  const lines = reasons.flatMap((reason, index) => [
    ...(index > 0 ? [''] : []),
    ...explanationsIn(t)[reason].split('\n'),
    '',
    ...items[reason].map(({ filename, folder }) =>
      pathOf(filename, folder).replace(/[\p{Cc}\u2028\u2029]/gu, '_'),
    ),
  ]);
  const bytes = Buffer.from(`${lines.join('\r\n')}\r\n`);
  const original = {
    // For its date: with the present time, two downloads would get different bytes.
    ...first.original,
    key: NOTICE_KEY,
    size: bytes.length,
    storageVersion: NOTICE_VERSION,
    contentVersion: createHash('sha256').update(bytes).digest('hex'),
  };
  const filename = reasons[0] === 'replaced' ? t('Converted files.txt') : t('Missing files.txt');
  return { bytes, item: { photoId: 0, contentType: 'text/plain', filename, takenAt: '', original } };
}

/** The photo storage, with the notice in it. */
export function withNotice(photos: ReadableStorage, { bytes, item }: Notice): ReadableStorage {
  const info = {
    key: NOTICE_KEY,
    size: bytes.length,
    modifiedAt: item.original.modifiedAt,
    version: NOTICE_VERSION,
  };
  return {
    ...photos,
    stat: async (key) => (key === NOTICE_KEY ? info : photos.stat(key)),
    read: async (key, range) => (key === NOTICE_KEY ? Readable.from([bytes]) : photos.read(key, range)),
  };
}
