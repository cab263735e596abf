import { readFile, rename, writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { codeOf, GalleryError, messageOf } from '../platform/errors.js';

function reasonOf(error: unknown): string {
  const reasons: Record<string, string> = {
    ENOENT: 'no such file or folder',
    EISDIR: 'it is a folder',
    EACCES: 'permission was denied',
  };
  return reasons[String(codeOf(error))] ?? messageOf(error);
}

/** A command's FILE argument, where `-` is standard input. */
export async function readInput(file: string): Promise<Buffer> {
  try {
    return await (file === '-' ? buffer(process.stdin) : readFile(file));
  } catch (cause) {
    throw new GalleryError('invalid', `${file} cannot be read: ${reasonOf(cause)}.`, { cause });
  }
}

/** Whole or not at all, and for this user's eyes only. `-` is standard output. */
export async function writeOutput(file: string, content: Buffer): Promise<void> {
  if (file === '-') return void process.stdout.write(content);
  try {
    await writeFile(`${file}.partial`, content, { mode: 0o600, flush: true });
    await rename(`${file}.partial`, file);
  } catch (cause) {
    throw new GalleryError('invalid', `${file} cannot be written: ${reasonOf(cause)}.`, { cause });
  }
}
