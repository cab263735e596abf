import { createVisitor } from './visitor.js';
import { until } from './wait.js';

/** What tests do with a running gallery, whatever its form. */
export function galleryAt(url, apiToken) {
  const admin = createVisitor(url, { authorization: `Bearer ${apiToken}` });

  const finished = (id) =>
    until(`scan ${id}`, async () => {
      const scan = await admin.api('GET', `/scans/${id}`);
      return !['queued', 'running'].includes(scan.state) && scan;
    });

  return {
    url,
    apiToken,
    admin,
    stranger: () => createVisitor(url),
    /** Scans, and gives the report. */
    scan: async (options = {}) => finished((await admin.api('POST', '/scans', options)).id),
    /** Makes or changes a user, and gives a visitor who is signed in as them. */
    async signIn(name, user = {}) {
      await admin.api('PUT', `/users/${encodeURIComponent(name)}`, user);
      const link = await admin.api('POST', `/users/${encodeURIComponent(name)}/links`, {});
      const visitor = createVisitor(url);
      await visitor.post(link.url);
      return visitor;
    },
    /** The album of a folder, with `photos` by file name. */
    async album(path) {
      const { albums } = await admin.api('GET', '/albums?pageSize=1000');
      const album = albums.find((each) => each.path === path);
      if (!album) throw new Error(`No album has the path ${path}`);
      const { photos } = await admin.api('GET', `/albums/${album.id}/photos?pageSize=1000`);
      return { ...album, photos: Object.fromEntries(photos.map((photo) => [photo.filename, photo])) };
    },
  };
}
