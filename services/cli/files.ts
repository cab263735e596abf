import { readFile, rename, writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { codeOf, messageOf } from '../platform/errors.js';
import { cliError } from './error-codes.js';

function reasonOf(error: unknown): string {
  const reasons: Record<string, string> = {
    ENOENT: 'no such file or folder',
    EISDIR: 'it is a folder',
    EACCES: 'permission was denied',
    ENOSPC: 'the disk is full',
    EDQUOT: 'the disk is full',
  };
  return reasons[String(codeOf(error))] ?? messageOf(error);
}

/** A command's FILE argument, where `-` is standard input. */
export async function readInput(file: string): Promise<Buffer> {
  try {
    return await (file === '-' ? buffer(process.stdin) : readFile(file));
  } catch (cause) {
    throw cliError('input-not-read', { file, detail: reasonOf(cause), cause });
  }
}

/** Whole or not at all, and for this user's eyes only. `-` is standard output. */
export async function writeOutput(file: string, content: Buffer): Promise<void> {
  if (file === '-') return void process.stdout.write(content);
  try {
    await writeFile(`${file}.partial`, content, { mode: 0o600, flush: true });
    await rename(`${file}.partial`, file);
  } catch (cause) {
    throw cliError('output-not-written', { file, detail: reasonOf(cause), cause });
  }
}
