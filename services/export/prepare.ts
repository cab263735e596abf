import type { CatalogServiceDefinition } from '../generated/catalog.js';
import type { PrepareArchiveRequest, SubstituteFile } from '../generated/export.js';
import { MAX_ARCHIVE_PHOTOS } from '../media/archives.js';
import { substituteName } from '../media/location/substitutes.js';
import { parseRenditionKey } from '../media/renditions.js';
import { inBatches } from '../platform/batches.js';
import type { Client } from '../platform/rpc/peers.js';
import { fileArchived } from '../platform/storage/refusals.js';
import { exportError } from './error-codes.js';
import { type Item, type Layout, layOut } from './layout.js';
import type { Folder } from './names.js';
import { type Notice, noticeOf } from './notice.js';

/** What the caller saw of a photo when it checked access, and where the photo goes. */
interface CheckedPhoto {
  albumId: number;
  contentVersion: string | undefined;
  folder: Folder | undefined;
}

function checkedPhotos(request: PrepareArchiveRequest): Map<number, CheckedPhoto> {
  const { photoIds, contentVersions, folders } = request;
  const whole = { name: '', depth: 0, albumId: request.albumId, photoCount: photoIds.length };
  const checked = new Map<number, CheckedPhoto>();
  const lastAtDepth: (Folder | undefined)[] = [];
  let next = 0;
  for (const { name, depth, albumId, photoCount } of folders.length > 0 ? folders : [whole]) {
    const folder = depth > 0 ? { name, parent: lastAtDepth[depth - 1] } : undefined;
    lastAtDepth[depth] = folder;
    for (const id of photoIds.slice(next, next + photoCount))
      checked.set(id, { albumId, contentVersion: contentVersions[next++], folder });
  }
  return checked;
}

/** Those of these photos that the catalog still has in their albums, with the content that was checked. */
export async function findItems(
  catalog: Client<CatalogServiceDefinition>,
  request: PrepareArchiveRequest,
  signal: AbortSignal,
): Promise<Item[]> {
  const { photoIds } = request;
  if (photoIds.length > MAX_ARCHIVE_PHOTOS) {
    throw exportError('archive-too-large', { limit: MAX_ARCHIVE_PHOTOS });
  }
  // A scan may have just found a hidden photo's content in one's place.
  const checked = checkedPhotos(request);
  const found = new Map<number, Item>();
  for (const ids of inBatches(photoIds, 1000)) {
    for (const photo of (await catalog.GetPhotos({ ids }, { signal })).photos) {
      const { id, filename, takenAt, original, missing } = photo;
      const { albumId, contentVersion, folder } = checked.get(id) ?? {};
      if (!original || missing || photo.albumId !== albumId) continue;
      if (original.contentVersion !== contentVersion) continue;
      found.set(id, {
        photoId: id,
        contentType: photo.media?.contentType ?? '',
        filename,
        folder,
        takenAt,
        original,
      });
    }
  }
  if (found.size === 0) throw exportError('archive-empty');
  return photoIds.flatMap((id) => found.get(id) ?? []);
}

function substituted(item: Item, { key, size, version }: SubstituteFile): Item {
  if (parseRenditionKey(key)?.contentVersion !== item.original.contentVersion) {
    throw new Error(`${key} is no rendition of photo ${item.photoId}.`);
  }
  // Two conversions of one video can differ, and a resumed download must never join parts of both.
  const original = {
    ...item.original,
    key,
    size,
    storageVersion: version,
    contentVersion: `${key} ${version}`,
  };
  return { ...item, filename: substituteName(item.filename, key), original, form: 'substitute' };
}

/** An archive's length is stated before its first byte, so what cannot be read is left out now. */
export function layOutWithout(
  archivedKeys: ReadonlySet<string>,
  items: readonly Item[],
  substitutes: ReadonlyMap<number, SubstituteFile> = new Map(),
  language = '',
): { layout: Layout; notice?: Notice } {
  const [sent, archived, withheld, replaced]: [Item[], Item[], Item[], Item[]] = [[], [], [], []];
  for (const item of items) {
    const substitute = substitutes.get(item.photoId);
    if (archivedKeys.has(item.original.key)) archived.push(item);
    else if (!substitute) sent.push(item);
    else if (substitute.key === '') withheld.push(item);
    else {
      replaced.push(item);
      sent.push(substituted(item, substitute));
    }
  }
  if (archived.length === items.length) throw fileArchived();
  const notice = noticeOf({ archived, withheld, replaced }, language);
  return notice ? { layout: layOut([...sent, notice.item]), notice } : { layout: layOut(sent) };
}
