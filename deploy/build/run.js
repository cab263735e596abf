// Runs a TypeScript program of test/, such as the benchmark: node deploy/build/run.js FILE [ARGS]
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './stamps.js';

const [program = ''] = process.argv.splice(2, 1);
await import('./ensure.js');
// Imported only now, because it needs the installed packages.
const { register } = await import('tsx/esm/api');
register({ tsconfig: join(ROOT, 'tsconfig.base.json') });
await import(pathToFileURL(resolve(program)).href);
