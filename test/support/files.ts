import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const PATIENCE_MS = 60_000;

export function temporaryFolder() {
  return mkdtempSync(join(tmpdir(), 'vitrine-test-'));
}

/** Also while a server writes to it. The retries of `rmSync` would not list the folder again. */
export function removeFolder(folder) {
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    try {
      return rmSync(folder, { recursive: true, force: true });
    } catch (error) {
      if (error.code !== 'ENOTEMPTY' || Date.now() > deadline) throw error;
    }
  }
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
