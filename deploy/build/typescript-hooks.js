// Module hooks that let Node.js 20 load the project's TypeScript directly.
import { existsSync, readFileSync } from 'node:fs';
import { transform } from 'esbuild';

/** @type {import('node:module').ResolveHook} */
export function resolve(specifier, context, next) {
  const source =
    specifier.startsWith('.') &&
    ['.ts', '.tsx']
      .map((extension) => new URL(specifier.replace(/\.js$/, extension), context.parentURL))
      .find((url) => existsSync(url));
  return next(source ? source.href : specifier, context);
}

/** @type {import('node:module').LoadHook} */
export async function load(url, context, next) {
  if (!/\.tsx?$/.test(url)) return next(url, context);
  const { code } = await transform(readFileSync(new URL(url), 'utf8'), {
    loader: url.endsWith('x') ? 'tsx' : 'ts',
    jsx: 'automatic',
    jsxImportSource: 'preact',
    target: 'node20',
  });
  return { format: 'module', source: code, shortCircuit: true };
}
