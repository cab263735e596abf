import { HEAD_BYTES } from '../../../services/media/originals.js';
import { createFolderStorage } from '../../../services/platform/storage/folder.js';
import { readMedia } from '../../../services/scanner/metadata/read-media.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../files.js';

/** Gives tests `read(bytes, key)`, which puts a file in a folder and reads it as a scan does. `reads` lists what was fetched. */
export function useReader() {
  const library = folderLibrary(temporaryFolder());
  const storage = createFolderStorage(library.root, { role: 'photo' });
  afterAll(() => removeFolder(library.root));
  const reads = [];
  const counted = {
    ...storage,
    readBytes(key, start, length) {
      reads.push(length);
      return storage.readBytes(key, start, length);
    },
  };
  async function read(bytes, key = 'file.bin', options = {}) {
    reads.length = 0;
    await library.put({ [key]: bytes });
    return readMedia(counted, await storage.stat(key), bytes.subarray(0, HEAD_BYTES), options);
  }
  return { read, reads, storage };
}
