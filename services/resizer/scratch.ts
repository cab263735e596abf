import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { platformError } from '../platform/error-codes.js';
import { GalleryError } from '../platform/errors.js';
import { DAY_MS } from '../platform/time.js';

const PREFIX = 'vitrine-render-';
const ABANDONED_MS = DAY_MS;

export function scratchFault(cause: unknown): never {
  if (cause instanceof GalleryError) throw cause;
  throw platformError('temporary-folder-unusable', { cause });
}

/** A private folder that lasts as long as one piece of work. */
export async function withScratch<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), PREFIX)).catch(scratchFault);
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Removes what a resizer that was killed left behind. */
export async function sweepScratch(): Promise<void> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    if (!name.startsWith(PREFIX)) continue;
    const folder = join(tmpdir(), name);
    const info = await stat(folder).catch(() => undefined);
    const ours = info && info.uid === (process.getuid?.() ?? info.uid);
    if (ours && Date.now() - info.mtimeMs > ABANDONED_MS) await rm(folder, { recursive: true, force: true });
  }
}
