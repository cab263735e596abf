// `npm start`: builds if need be, then is `vitrine serve`, run from the folder where it was typed.
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Vitrine needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

process.argv.splice(2, 0, 'serve');
await import('./ensure.js');
process.chdir(process.env.INIT_CWD ?? '.');
await import(new URL('../../dist/cli/main.js', import.meta.url).href);
