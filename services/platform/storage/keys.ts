import { isUtf8 } from 'node:buffer';
import { platformError } from '../error-codes.js';

// A file's name is any bytes, and a key is valid Unicode. In a name that is not UTF-8, or that already
// holds one of these private-use characters, each byte from 0x80 up stands as U+F700 plus the byte.
const ESCAPE_BASE = 0xf700;
const ESCAPED = /[\uf780-\uf7ff]/;

export function nameToKey(name: Buffer): string {
  const text = name.toString();
  if (isUtf8(name) && !ESCAPED.test(text)) return text;
  return String.fromCharCode(...Array.from(name, (byte) => (byte < 0x80 ? byte : ESCAPE_BASE + byte)));
}

/** The bytes that name a key in a folder. */
export function keyToBytes(name: string): Buffer {
  if (!ESCAPED.test(name)) return Buffer.from(name);
  return Buffer.concat(
    Array.from(name, (char) =>
      ESCAPED.test(char) ? Buffer.of(char.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(char),
    ),
  );
}

/** A key as people read it: composed, with names that are not UTF-8 taken as Latin-1. */
export function displayKey(key: string): string {
  if (!ESCAPED.test(key)) return key.normalize('NFC');
  const decode = (bytes: Buffer): string => bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  return key
    .split('/')
    .map((name) => decode(keyToBytes(name)).normalize('NFC'))
    .join('/');
}

/** False for a key that could lead out of its storage. */
export function isSafeKey(key: string): boolean {
  const parts = key.split(process.platform === 'win32' ? /[\\/]/ : '/');
  return (
    !key.includes('\0') &&
    key.isWellFormed() &&
    !parts.some((part) => part === '' || part === '.' || part === '..')
  );
}

export function assertSafeKey(key: string): void {
  if (!isSafeKey(key)) throw platformError('file-name-invalid');
}

export const nameOf = (key: string): string => key.slice(key.lastIndexOf('/') + 1);
export const folderOf = (key: string): string => key.slice(0, Math.max(0, key.lastIndexOf('/')));
export const keyIn = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`);
