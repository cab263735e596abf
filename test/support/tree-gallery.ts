import { shotFiles } from './shots.js';
import { startStandalone } from './standalone.js';

/** A scanned gallery with a shot at each key. `collections` and `albums` give ids by folder. */
export async function startTreeGallery(keys) {
  const files = await shotFiles(Object.fromEntries(keys.map((key, index) => [key, index + 1])));
  const gallery = await startStandalone({ files });
  await gallery.scan();
  const idsOf = async (kind) => {
    const list = (await gallery.admin.api('GET', `/${kind}?pageSize=1000`))[kind];
    return Object.fromEntries(list.map(({ path, id }) => [path, id]));
  };
  const [collections, albums] = [await idsOf('collections'), await idsOf('albums')];
  return {
    ...gallery,
    files,
    collections,
    albums,
    shareCollection: (path, policy) =>
      gallery.admin.api('PUT', `/collections/${collections[path]}/policy`, policy),
    shareAlbum: (path, policy) => gallery.admin.api('PUT', `/albums/${albums[path]}/policy`, policy),
  };
}
