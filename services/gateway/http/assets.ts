import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Router } from 'express';
import { LRUCache } from 'lru-cache';
import { packageFile } from '../../platform/package-files.js';

let manifest: Record<string, string> | undefined;

/** The route of what `browser/NAME.entry.ts` or `NAME.entry.css` is built into: ask for `NAME.js` or `NAME.css`. */
export function assetRoute(name: string): string {
  manifest ??= JSON.parse(readFileSync(packageFile('dist/assets.json'), 'utf8')) as Record<string, string>;
  const file = manifest[name];
  if (!file) throw new Error(`The build made no asset named ${name}`);
  return `/assets/${file}`;
}

interface Asset {
  plain: Buffer;
  gzip: Buffer;
}

async function readAsset(path: string): Promise<Asset> {
  const plain = await readFile(path);
  return { plain, gzip: await promisify(gzip)(plain, { level: 9 }) };
}

/**
 * Scripts, style sheets and the map's outlines. Their names hold their content's hash, so they may be kept for ever.
 * Each is read when it is first asked for, since the outlines take megabytes.
 */
export function assetRoutes(): Router {
  const folder = packageFile('dist/assets');
  const names = new Set(readdirSync(folder));
  const assets = new LRUCache<string, Asset>({
    max: names.size,
    fetchMethod: (name) => readAsset(`${folder}/${name}`),
  });
  return Router().get('/assets/:name', async (request, response, next) => {
    const { name } = request.params;
    if (!names.has(name)) return next();
    const asset = await assets.forceFetch(name);
    response.type(extname(name)).vary('Accept-Encoding');
    response.set('Cache-Control', 'public, max-age=31536000, immutable');
    if (request.acceptsEncodings('gzip')) response.set('Content-Encoding', 'gzip').send(asset.gzip);
    else response.send(asset.plain);
  });
}
