import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from '../files.js';
import { FFMPEG } from '../servers/programs.js';
import { heic } from './containers.js';

/** A file of the small libraries among the fixtures. */
export const caseFile = (path) => readFileSync(new URL(`../../fixtures/cases/${path}`, import.meta.url));

/** Runs ffmpeg on `input`, which the arguments call IN, and gives the file named last and what was printed. */
export function ffmpeg(input, args) {
  const cwd = temporaryFolder();
  try {
    writeFileSync(join(cwd, 'IN'), input);
    const words = args.split(' ');
    const { status, stderr } = spawnSync(FFMPEG.path(), ['-hide_banner', '-nostdin', ...words], {
      cwd,
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(stderr);
    return { bytes: readFileSync(join(cwd, words.at(-1))), printed: stderr };
  } finally {
    removeFolder(cwd);
  }
}

/** A second of a still picture, with sound. `output` is ffmpeg's options and a file name. */
export function filmOf(png, output) {
  return ffmpeg(png, `-loop 1 -f image2 -framerate 25 -i IN -f lavfi -i sine -t 1 ${output}`).bytes;
}

/** One HEVC frame, taken out of an MP4. The numbers of the pixels are kept as they are. */
export function hevcOf(png, crf = 10) {
  const colours =
    '-vf scale=out_range=pc:out_color_matrix=bt601 -color_range pc -colorspace smpte170m -pix_fmt yuv420p';
  const { bytes } = ffmpeg(png, `-i IN ${colours} -c:v libx265 -preset ultrafast -crf ${crf} out.mp4`);
  const content = (type) => {
    const at = bytes.lastIndexOf(type);
    return bytes.subarray(at + 4, at - 4 + bytes.readUInt32BE(at - 4));
  };
  return {
    width: png.readUInt32BE(16),
    height: png.readUInt32BE(20),
    config: content('hvcC'),
    coded: content('mdat'),
  };
}

/** A real HEIC of one frame. */
export const heicOf = (png, options) => heic({ ...hevcOf(png), ...options });
