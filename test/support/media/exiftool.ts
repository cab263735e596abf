import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from '../files.js';
import { EXIFTOOL } from '../servers/programs.js';

/** Runs ExifTool once on all these files, given by name, and gives what it printed and what became of them. */
function run(files, args) {
  const cwd = temporaryFolder();
  try {
    const names = Object.keys(files);
    for (const name of names) writeFileSync(join(cwd, name), files[name]);
    const options = { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 };
    const { stdout, stderr, status } = spawnSync(EXIFTOOL.path(), [...args, '--', ...names], options);
    if (status !== 0) throw new Error(stderr || stdout);
    return { stdout, files: Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name))])) };
  } finally {
    removeFolder(cwd);
  }
}

/** By file, every tag that ExifTool finds, embedded and repeated ones too, as `[name, value]`. */
export function tagsOf(files) {
  const { stdout } = run(files, ['-ee3', '-a', '-n', '-json', '-G1:3:4', '--System:all']);
  return Object.fromEntries(
    JSON.parse(stdout).map(({ SourceFile, ...tags }) => [
      SourceFile,
      Object.entries(tags).map(([name, value]) => [name.split(':').at(-1), value]),
    ]),
  );
}

const PLACE_TAG = /GPS|Location|City|State$|Country|Province|Landmark|Latitude|Longitude|Altitude|^MCC/;

export const placeTags = (tags) => tags.filter(([name]) => PLACE_TAG.test(name));

export const TOWN = 'Zermatt';
/** The town and the coordinates as text, in the ways that XMP, QuickTime and Windows write them. */
const TRACES = [TOWN, '46.02', '7.749', '46,1.23', '7,44.94'].flatMap((text) => [
  Buffer.from(text),
  Buffer.from(text, 'utf16le'),
]);

/** The files with a position, a place and a date, wherever ExifTool can write those. */
export function located(files) {
  const exif = [
    'GPSLatitude=46.02065475',
    'GPSLatitudeRef=N',
    'GPSLongitude=7.74914269',
    'GPSLongitudeRef=E',
  ];
  const tags = [
    ...exif.map((tag) => `EXIF:${tag}`),
    ...['XMP:GPSLatitude=46.02065475', 'XMP:GPSLongitude=7.74914269'],
    ...['Keys', 'UserData', 'ItemList'].map((group) => `${group}:GPSCoordinates=46.02065, 7.74914`),
    ...['XMP:City', 'XMP:Subject', 'XMP:LocationShownCity', 'IPTC:City', 'Keys:LocationName'].map(
      (tag) => `${tag}=${TOWN}`,
    ),
    ...['Comment', 'EXIF:ImageDescription', 'EXIF:UserComment', 'EXIF:XPKeywords'].map(
      (tag) => `${tag}=${TOWN}`,
    ),
    ...['EXIF:DateTimeOriginal=2021:03:04 05:06:07', 'XMP:DateCreated=2021:03:04 05:06:07'],
    ...['IPTC:DateCreated=2021:03:04', 'Keys:CreationDate=2021:03:04 05:06:07+01:00'],
  ];
  return run(files, ['-m', '-q', '-overwrite_original', ...tags.map((tag) => `-${tag}`)]).files;
}

/** EXIF's GPS directory holds fractions, which no search for text finds. These are the stored latitudes. */
export function storedLatitudes(bytes) {
  const found = [];
  for (const [entry, little] of [
    ['0200050003000000', true],
    ['0002000500000003', false],
  ]) {
    const at = bytes.indexOf(entry, 0, 'hex');
    const tiff = bytes.lastIndexOf(little ? 'II*\0' : 'MM\0*', at);
    if (at < 0 || tiff < 0) continue;
    const start = tiff + (little ? bytes.readUInt32LE(at + 8) : bytes.readUInt32BE(at + 8));
    found.push(bytes.subarray(start + 8, start + 24));
  }
  return found.filter((value) => new Set(value).size > 3);
}

/** What a search of its bytes finds of the place that `located` wrote into `original`. */
export function tracesIn(bytes, original) {
  return [...TRACES, ...storedLatitudes(original)].filter((trace) => bytes.includes(trace)).map(String);
}
