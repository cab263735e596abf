import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Router } from 'express';
import { packageFile } from '../../platform/package-files.js';

let manifest: Record<string, string> | undefined;

/** The route of what `browser/NAME.entry.ts` or `NAME.entry.css` is built into: ask for `NAME.js` or `NAME.css`. */
export function assetRoute(name: string): string {
  manifest ??= JSON.parse(readFileSync(packageFile('dist/assets.json'), 'utf8')) as Record<string, string>;
  const file = manifest[name];
  if (!file) throw new Error(`The build made no asset named ${name}`);
  return `/assets/${file}`;
}

/** Scripts and style sheets. Their names hold their content's hash, so they may be kept for ever. */
export function assetRoutes(): Router {
  const folder = packageFile('dist/assets');
  const assets = new Map(
    readdirSync(folder).map((name) => {
      const plain = readFileSync(`${folder}/${name}`);
      return [name, { plain, gzip: gzipSync(plain, { level: 9 }) }];
    }),
  );
  return Router().get('/assets/:name', (request, response, next) => {
    const asset = assets.get(request.params.name);
    if (!asset) return next();
    response.type(extname(request.params.name)).vary('Accept-Encoding');
    response.set('Cache-Control', 'public, max-age=31536000, immutable');
    if (request.acceptsEncodings('gzip')) response.set('Content-Encoding', 'gzip').send(asset.gzip);
    else response.send(asset.plain);
  });
}
