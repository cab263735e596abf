import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from './files.js';
import { jpeg } from './pictures.js';

/** A JPEG with this many more bytes after its end. */
export async function heavyJpeg(bytes) {
  return Buffer.concat([await jpeg(), randomBytes(bytes)]);
}

/** Fetches a file as a browser does, and gives its status, bytes and headers. */
export async function download(visitor, path, headers = {}, init = {}) {
  const response = await visitor.request(path, { headers, redirect: 'follow', ...init });
  const body = Buffer.from(await response.arrayBuffer());
  const { status, redirected } = response;
  return { status, redirected, body, headers: Object.fromEntries(response.headers) };
}

/** Tests and unpacks an archive with Info-ZIP, and gives `{ path: bytes }`. */
export function unzip(archive) {
  const folder = temporaryFolder();
  const options = { cwd: folder, stdio: 'pipe', env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  try {
    writeFileSync(join(folder, 'archive.zip'), archive);
    execFileSync('unzip', ['-tq', 'archive.zip'], options);
    execFileSync('unzip', ['-q', 'archive.zip', '-d', 'files'], options);
    const files = join(folder, 'files');
    const paths = readdirSync(files, { recursive: true })
      .map(String)
      .filter((name) => statSync(join(files, name)).isFile());
    return Object.fromEntries(paths.map((name) => [name, readFileSync(join(files, name))]));
  } finally {
    removeFolder(folder);
  }
}

/** Stands for bytes in a comparison, which is then quick and readable when it fails. */
export function digests(files) {
  return Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, digest(bytes)]));
}

export function digest(bytes) {
  return `${bytes.length} bytes, ${createHash('sha1').update(bytes).digest('hex')}`;
}
