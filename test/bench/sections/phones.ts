import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { box } from '../../support/media/containers.js';
import { debianProgram } from '../../support/servers/programs.js';
import { startStandalone } from '../../support/standalone.js';
import { atMost, medians, report } from '../figures.js';
import { PHONE } from '../libraries.js';
import { generatedHeic, template } from '../photos.js';
import { atEnd, scratchFolder } from '../run.js';
import { renderingEnded, scanEnded, scanNow } from '../scanning.js';
import { cpuMs } from '../usage.js';

const ROUNDS = 3;
const DEFAULT_PRESETS = 4;
const DJPEG = debianProgram('djpeg', 'libjpeg-turbo-progs');
const HEIF_CONVERT = debianProgram('heif-convert', 'libheif-examples');

const succeeds = (program, ...args) => spawnSync(program.path(), args, { stdio: 'ignore' }).status === 0;

/** The CPU time of the programs that this process has waited for. */
function endedChildrenMs() {
  const fields = readFileSync('/proc/self/stat', 'utf8')
    .replace(/^.*\) /s, '')
    .split(' ');
  return (Number(fields[13]) + Number(fields[14])) * 10;
}

/** The whole photos of 8 to 13 megapixels among the samples, and their HEICs as JPEGs with the same profile. */
async function samplePhotos(root, scratch) {
  const found = { jpegs: [], heics: [], exported: [] };
  for (const name of readdirSync(root, { recursive: true }).sort()) {
    const path = join(root, name);
    if (!/\.(jpe?g|heic)$/i.test(name) || statSync(path).size < 500_000) continue;
    const { width, height, format, isProgressive } = await sharp(path, { unlimited: true }).metadata();
    if (width * height < 7.9e6 || width * height > 13e6 || isProgressive) continue;
    const copy = join(scratch, 'exported.jpg');
    if (format === 'jpeg') found.jpegs.push(readFileSync(path));
    else if (succeeds(HEIF_CONVERT, '-q', '92', path, copy)) {
      found.heics.push(readFileSync(path));
      found.exported.push(readFileSync(copy));
    }
  }
  return found;
}

/** The CPU time a photo, of a gallery with default settings and of `decode`, on `count` copies of the files. */
async function compare(files, { count, extension, decode }) {
  const photos = scratchFolder();
  const env = { GALLERY_PRERENDER: undefined, GALLERY_DATA: scratchFolder() };
  const gallery = await startStandalone({ photos, env });
  atEnd(gallery.stop);
  await gallery.scan();
  await scanEnded(gallery);
  const { pid } = gallery.process().child;
  const each = files.length * Math.ceil(count / files.length);
  const pathOf = (round, index) =>
    join(photos, `Round ${round}`, `IMG_${1000 + round * each + index}.${extension}`);

  const cpu = await medians(ROUNDS, {
    // With the scan that finds them, since it cannot be told apart.
    async vitrine(round) {
      mkdirSync(join(photos, `Round ${round}`));
      for (let index = 0; index < each; index++) {
        // Decoders ignore the padding, and a scan takes each copy for a picture of its own.
        const padding = box('free', Buffer.alloc(round * each + index));
        writeFileSync(pathOf(round, index), Buffer.concat([files[index % files.length], padding]));
      }
      const before = cpuMs(pid);
      await scanNow(gallery);
      await renderingEnded(gallery);
      const ms = (cpuMs(pid) - before) / each;
      const made = readdirSync(join(gallery.data, 'cache'), { recursive: true });
      assert.equal(
        made.filter((key) => /\.(webp|jpeg)$/.test(key)).length,
        DEFAULT_PRESETS * each * (round + 1),
      );
      return ms;
    },
    native(round) {
      const before = endedChildrenMs();
      for (let index = 0; index < each; index++) assert.ok(decode(pathOf(round, index)));
      return (endedChildrenMs() - before) / each;
    },
  });
  await gallery.stop();
  return cpu;
}

/** All that is rendered after a scan, against the least that any program must do with the same files. */
export async function phones() {
  const scratch = scratchFolder();
  const samples = process.env.SAMPLE_PHOTOS && (await samplePhotos(process.env.SAMPLE_PHOTOS, scratch));
  const jpegs = samples
    ? { 'real JPEGs of 8 to 13 megapixels': samples.jpegs, 'real HEICs saved as JPEG': samples.exported }
    : { 'generated JPEGs with profiles': await Promise.all([1, 2].map((seed) => template(PHONE, seed))) };
  const heics = samples ? { 'real HEICs': samples.heics } : { 'generated HEICs': [await generatedHeic()] };

  for (const [name, files] of Object.entries(jpegs).filter(([, { length }]) => length > 0)) {
    const decode = (path) => succeeds(DJPEG, '-scale', '1/2', path);
    const cpu = await compare(files, { count: 40, extension: 'jpg', decode });
    report(`CPU time a photo: ${name} (${files.length})`, cpu.vitrine, 'ms');
    report("  libjpeg-turbo's decode at half size", cpu.native, 'ms');
    report('  against that', cpu.vitrine / cpu.native, 'times', atMost(4));
  }
  for (const [name, files] of Object.entries(heics).filter(([, { length }]) => length > 0)) {
    // Y4M is the decoded planes as they are, so nothing is converted or compressed.
    const decode = (path) => succeeds(HEIF_CONVERT, path, join(scratch, 'decoded.y4m'));
    const cpu = await compare(files, { count: 10, extension: 'heic', decode });
    report(`CPU time a photo: ${name} (${files.length})`, cpu.vitrine, 'ms');
    report("  libheif's native decode", cpu.native, 'ms');
    report('  against that', cpu.vitrine / cpu.native, 'times', atMost(1.8));
  }
}
