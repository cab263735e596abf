// Runs a TypeScript program of test/, such as the benchmark: node deploy/build/run.js FILE [ARGS]
import { register } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const [program = ''] = process.argv.splice(2, 1);
await import('./ensure.js');
register('./typescript-hooks.js', import.meta.url);
await import(pathToFileURL(resolve(program)).href);
