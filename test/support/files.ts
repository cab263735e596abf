import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export function temporaryFolder() {
  return mkdtempSync(join(tmpdir(), 'vitrine-test-'));
}

export function removeFolder(folder) {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** The owner's side of a photo folder. */
export function folderLibrary(root) {
  const pathOf = (key) => {
    mkdirSync(dirname(join(root, key)), { recursive: true });
    return join(root, key);
  };
  mkdirSync(root, { recursive: true });
  return {
    root,
    /** Takes `{ key: bytes }`. */
    async put(files) {
      for (const [key, bytes] of Object.entries(files)) writeFileSync(pathOf(key), bytes);
    },
    /** These two take a file or a whole folder. */
    async move(from, to) {
      renameSync(join(root, from), pathOf(to));
    },
    async remove(key) {
      removeFolder(join(root, key));
    },
  };
}
