import { createHash } from 'node:crypto';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import sharp from 'sharp';
import { PLACES } from './places.js';
import { filesUnder, ROOT } from './stamps.js';

const BROWSER = 'services/gateway/browser/';

/** The command, and what it starts: a decoder's process and a scan's thread. */
const PROGRAMS = [
  'services/cli/main.ts',
  'services/resizer/decoder/main.ts',
  'services/scanner/read/thread-main.ts',
];

/** @type {import('esbuild').BuildOptions} */
const FOR_NODE = { absWorkingDir: ROOT, platform: 'node', format: 'esm', target: 'node20.19' };

/** The countries of the built-in map, from Natural Earth. They are assets as they are, under these names. */
const OUTLINES = {
  'outline.json': 'node_modules/world-atlas/countries-50m.json',
  'outline-close.json': 'node_modules/world-atlas/countries-10m.json',
};

/**
 * The files that the build reads.
 * @returns {string[]}
 */
export function sourceFiles() {
  return filesUnder('services').filter(
    (file) => !/^services\/generated\/|\.test\.|\.d\.ts$|tsconfig/.test(file),
  );
}

/**
 * @param {string} name
 * @param {Buffer} bytes
 * @returns {[string, string]} The asset's name, and that of its file, which holds its content's hash.
 */
function writeAsset(name, bytes) {
  const file = name.replace('.', `-${createHash('sha256').update(bytes).digest('hex').slice(0, 8)}.`);
  writeFileSync(join(ROOT, 'dist/assets', file), bytes);
  return [name, file];
}

/**
 * The outlines, and the icons for a home screen, where an iPhone takes no SVG.
 * @returns {Promise<[string, string][]>}
 */
async function writeOtherAssets() {
  const assets = Object.entries(OUTLINES).map(([name, file]) =>
    writeAsset(name, readFileSync(join(ROOT, file))),
  );
  for (const side of [192, 512]) {
    const icon = sharp(join(ROOT, BROWSER, 'icon.svg'))
      .resize(side)
      .removeAlpha();
    assets.push(writeAsset(`icon-${side}.png`, await icon.png().toBuffer()));
  }
  return assets;
}

/**
 * Bundles each `NAME.entry.ts` and `NAME.entry.css` under a name that holds its content's hash.
 * @param {string[]} files
 * @returns {Promise<void>}
 */
async function bundleAssets(files) {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: files.map((file) => ({ in: file, out: basename(file).replace(/\.entry\..*/, '') })),
    outdir: 'dist/assets',
    entryNames: '[name]-[hash]',
    format: 'esm',
    target: ['es2020', 'safari15', 'chrome90', 'firefox90'],
    loader: { '.svg': 'dataurl', '.png': 'dataurl' },
    bundle: true,
    splitting: true,
    minify: true,
    metafile: true,
  });
  const manifest = Object.entries(metafile.outputs).flatMap(([output, { entryPoint }]) =>
    entryPoint && files.includes(entryPoint)
      ? [[basename(entryPoint).replace('.entry.ts', '.js').replace('.entry', ''), basename(output)]]
      : [],
  );
  writeFileSync(
    join(ROOT, 'dist/assets.json'),
    JSON.stringify(Object.fromEntries([...manifest, ...(await writeOtherAssets())])),
  );
}

/**
 * Joins a program's modules into a few files, since Node.js takes longer to find and load 600 than to run them.
 * What a module loads only when it is needed stays apart.
 * @param {string} entry
 * @returns {Promise<void>}
 */
async function bundleProgram(entry) {
  await build({
    ...FOR_NODE,
    entryPoints: [entry],
    outbase: 'services',
    outdir: 'dist',
    // As deep as `packageFile` expects.
    chunkNames: 'parts/[name]-[hash]',
    packages: 'external',
    bundle: true,
    splitting: true,
  });
}

/**
 * Builds dist/, which mirrors services/ file for file, but for the programs.
 * @returns {Promise<void>}
 */
export async function compile() {
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  const files = sourceFiles();
  const server = files.filter((file) => !file.startsWith(BROWSER));
  const isCode = (/** @type {string} */ file) => /\.tsx?$/.test(file);
  const modules = server.filter(
    (file) => isCode(file) && !file.startsWith('services/cli/') && !PROGRAMS.includes(file),
  );
  await build({ ...FOR_NODE, entryPoints: modules, outbase: 'services', outdir: 'dist' });
  for (const program of PROGRAMS) await bundleProgram(program);
  for (const file of server.filter((name) => !isCode(name))) {
    cpSync(join(ROOT, file), join(ROOT, file.replace('services/', 'dist/')));
  }
  await bundleAssets(files.filter((file) => file.startsWith(BROWSER) && file.includes('.entry.')));
  cpSync(join(ROOT, PLACES), join(ROOT, 'dist/places'), { recursive: true });
  chmodSync(join(ROOT, 'dist/cli/main.js'), 0o755);
}
