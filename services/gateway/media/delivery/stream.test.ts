import { once } from 'node:events';
import { createServer } from 'node:http';
import { folderLibrary, removeFolder, temporaryFolder } from '../../../../test/support/files.js';
import { createFolderStorage } from '../../../platform/storage/folder.js';
import { streamDelivery } from './stream.js';

test.each([100, 300_000])(
  'a file of %i bytes that takes the name of the checked one is not sent',
  async (size) => {
    const library = folderLibrary(temporaryFolder());
    await library.put({ open: Buffer.alloc(size, 'open'), hidden: Buffer.alloc(size + 1, 'hidden') });
    const storage = createFolderStorage(library.root, { role: 'photo' });
    const file = { role: 'photo', storage, info: await storage.stat('open') };
    const answer = { contentType: 'image/jpeg', etag: '"1"', cacheControl: 'no-store', size, modifiedAt: 0 };
    const server = createServer((request, response) => {
      streamDelivery('', () => '')
        .sendFile({ request, response }, file, answer)
        .catch((error) => response.end(error.kind));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const start = async () =>
      (await (await fetch(`http://127.0.0.1:${server.address().port}`)).text()).slice(0, 12);
    try {
      expect(await start()).toBe('openopenopen');
      await library.move('hidden', 'open');
      expect(await start()).toBe('not-found');
    } finally {
      server.close().closeAllConnections();
      removeFolder(library.root);
    }
  },
);
