import type { ByteSource } from '../byte-source.js';
import {
  blank,
  childrenOf,
  cleanConfiguration,
  cleanHandler,
  type EditableBox,
  ensureSelfContained,
  onlyAt,
  readTopLevel,
} from './boxes.js';
import { av1Filter, type FrameFilter, MAX_FRAME_BYTES, unitFilter } from './frames.js';
import { cleanMovieMetadata } from './movie-metadata.js';
import { readSamples } from './movie-samples.js';
import { ensure, type FilePart, written } from './plan.js';

// Of an MP4 or a QuickTime movie, the tracks of picture and sound stay. Every other track is dropped with its
// samples: timed metadata, subtitles, chapters and time code.

/** The boxes that stay in each box of a track. */
const KEPT_IN = new Map(
  Object.entries({
    trak: ['tkhd', 'tapt', 'edts', 'mdia'],
    tapt: ['clef', 'prof', 'enof'],
    edts: ['elst'],
    mdia: ['mdhd', 'hdlr', 'minf'],
    minf: ['vmhd', 'smhd', 'hdlr', 'dinf', 'stbl'],
    stbl: [
      'stsd',
      'stts',
      'ctts',
      'cslg',
      'stss',
      'stps',
      'sdtp',
      'stsc',
      'stsz',
      'stco',
      'co64',
      'sgpd',
      'sbgp',
    ],
  }),
);
/** What stays of a codec's description: the decoder's configuration, shape, colour and channels. */
const KEPT_IN_CODEC = [
  ...['avcC', 'hvcC', 'lhvC', 'av1C', 'vpcC', 'dvcC', 'dvvC', 'btrt'],
  ...['pasp', 'clap', 'fiel', 'chrm', 'st3d', 'sv3d', 'vexu', 'hfov'],
  ...['colr', 'gama', 'clli', 'mdcv', 'amve', 'SmDm', 'CoLL'],
  ...['esds', 'wave', 'chan', 'chnl', 'srat', 'pcmC', 'alac', 'dOps', 'dac3', 'dec3', 'damr', 'dapa'],
];
const SOUND_CODECS = ['mp4a', 'alac', 'Opus', 'ac-3', 'ec-3', 'samr', 'sawb', 'apac', 'lpcm', 'ipcm'];
const OLD_UNCOMPRESSED_SOUND = ['sowt', 'twos'];
const VIDEO_HEADER_BYTES = 78;
/** By the version of a sound's description. */
const SOUND_HEADER_BYTES = [28, 44, 64];

function cleanBoxes(type: string, content: Buffer): void {
  if (type === 'hdlr') cleanHandler(content);
  if (type === 'dinf') ensureSelfContained(content);
  const known = KEPT_IN.get(type);
  for (const child of known ? childrenOf(content) : []) {
    if (known?.includes(child.type)) cleanBoxes(child.type, child.content);
    else blank(child.whole);
  }
}

function cleanCodecBoxes(boxes: Buffer): void {
  for (const box of childrenOf(boxes)) {
    if (KEPT_IN_CODEC.includes(box.type)) cleanConfiguration(box);
    else blank(box.whole);
  }
}

/** Gives the filter for its frames, where they need one. Motion JPEG, whose frames can hold EXIF, is not known. */
function cleanVideoCodec({ type, content }: EditableBox): FrameFilter | undefined {
  const boxes = content.subarray(VIDEO_HEADER_BYTES);
  // The encoder's name.
  content.fill(0, 42, 74);
  cleanCodecBoxes(boxes);
  const lengthBytes = (box: string, at: number): number => (onlyAt(boxes, box).readUInt8(at) & 3) + 1;
  if (/^avc[13]$/.test(type)) return unitFilter('avc', lengthBytes('avcC', 4));
  if (/^(hvc1|hev1|dvh[1e])$/.test(type)) return unitFilter('hevc', lengthBytes('hvcC', 21));
  if (type === 'av01') return av1Filter;
  ensure(type === 'vp09', 'a known video codec');
  return undefined;
}

/** Gives the length of one sample of all channels, where the table of sizes may not tell it. */
function cleanSoundCodec({ type, content }: EditableBox): number | undefined {
  const headerBytes = SOUND_HEADER_BYTES[content.readUInt16BE(8)];
  const uncompressed = OLD_UNCOMPRESSED_SOUND.includes(type);
  ensure(headerBytes && (uncompressed || SOUND_CODECS.includes(type)), 'a known sound codec');
  cleanCodecBoxes(content.subarray(headerBytes));
  return uncompressed ? content.readUInt16BE(16) * Math.ceil(content.readUInt16BE(18) / 8) : undefined;
}

const kindOf = (trak: Buffer): string => onlyAt(trak, 'mdia/hdlr').toString('latin1', 8, 12);

/** Cleans a track's boxes in place, and gives the parts for its samples. */
function planTrack({ whole, content }: EditableBox): FilePart[] {
  const kind = kindOf(content);
  const stbl = onlyAt(content, 'mdia/minf/stbl');
  if (kind !== 'vide' && kind !== 'soun') {
    // Its samples are zeros anyway. Naming them shows up a track that claims the same bytes.
    const bytes = Buffer.alloc(0);
    const samples = readSamples(stbl).map((part) => ({ ...part, bytes }));
    blank(whole);
    return samples;
  }
  cleanBoxes('trak', content);
  const [codec, second] = childrenOf(onlyAt(stbl, 'stsd').subarray(8));
  ensure(codec && !second, 'one codec');
  if (kind === 'soun') return readSamples(stbl, cleanSoundCodec(codec));
  const filter = cleanVideoCodec(codec);
  return readSamples(stbl).map(({ start, end }) => {
    ensure(end - start <= MAX_FRAME_BYTES, 'smaller frames');
    return { start, end, filter };
  });
}

export async function planMovie(file: ByteSource): Promise<FilePart[]> {
  const { parts, index, isInData, types } = await readTopLevel(file, 'moov');
  const boxes = childrenOf(index.content);
  ensure(!types.has('moof') && boxes.every(({ type }) => type !== 'mvex'), 'a movie in one piece');
  const tracks = boxes.filter(({ type }) => type === 'trak');
  ensure(tracks.length <= 32 && tracks.some(({ content }) => kindOf(content) === 'vide'), 'a picture');
  const samples = tracks.flatMap(planTrack);
  ensure(samples.every(isInData), 'samples among the data');
  for (const box of boxes) {
    if (box.type === 'meta' || box.type === 'udta') cleanMovieMetadata(box);
    else if (box.type !== 'trak' && box.type !== 'mvhd') blank(box.whole);
  }
  return [...parts, written(index.start, index.content), ...samples];
}
