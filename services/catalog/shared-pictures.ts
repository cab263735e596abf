import type { CountSharedPicturesResponseInit } from '../generated/catalog.js';
import { indexBy } from '../platform/index-by.js';
import { BATCH, type CatalogStore } from './store/store.js';

/** A picture that is in more albums than this, such as a folder's icon, tells nothing of which was copied. */
const MOST_HOLDERS = 32;

/** For each of these albums, how many of its pictures each other album has too. */
export async function countSharedPictures(
  store: CatalogStore,
  albumIds: readonly number[],
): Promise<CountSharedPicturesResponseInit> {
  const digestsOf = new Map<number, string[]>();
  for (const albumId of albumIds) {
    const digests: string[] = [];
    for (let afterId: number | undefined = 0; afterId !== undefined;) {
      const page = await store.photos.page({ albumId }, afterId, BATCH);
      digests.push(...page.flatMap(({ original }) => original?.pictureDigest || []));
      afterId = page[BATCH - 1]?.id;
    }
    digestsOf.set(albumId, digests);
  }
  const holders = await store.photos.albumsWithPictures([...new Set([...digestsOf.values()].flat())]);
  for (const [digest, { size }] of holders) if (size > MOST_HOLDERS) holders.delete(digest);
  return {
    pairs: [...digestsOf].flatMap(([albumId, digests]) => {
      const shared = indexBy(digests, (digest) => [...(holders.get(digest) ?? [])]);
      shared.delete(albumId);
      return Array.from(shared, ([otherAlbumId, { length }]) => ({ albumId, otherAlbumId, count: length }));
    }),
  };
}
