import type { Media } from '../../generated/catalog.js';
import { GalleryError } from '../../platform/errors.js';
import { type ByteSource, headerSource } from '../../media/byte-source.js';
import { type FileFormat, formatOf, isVideoFormat } from '../../media/formats.js';
import type { ObjectInfo, ReadableStorage } from '../../platform/storage/storage.js';
import { type Facts, onlySound } from './facts.js';
import { readBmp } from './bmp.js';
import { readJxl } from './jxl.js';
import { readGif } from './gif.js';
import { readMatroska } from './matroska.js';
import { readMovie } from './movie.js';
import { readHeif, readJpeg, readTiffOrRaw } from './photos.js';
import { readPng } from './png.js';
import { readAvi, readWebp } from './riff.js';
import { summarise } from './summary.js';

const ASF_VIDEO_STREAM = Buffer.from('c0ef19bc4d5bcf11a8fd00805f5c442b', 'hex');

/** A video whose size and length only a decoder can tell. */
const opaqueVideo = (contentType: string): Facts => ({ contentType, width: 0, height: 0, notes: [] });

function readFacts(
  format: FileFormat,
  source: ByteSource,
  head: Buffer,
  key: string,
): Promise<Facts> | Facts {
  switch (format) {
    case 'jpeg':
      return readJpeg(source);
    case 'png':
      return readPng(source);
    case 'gif':
      return readGif(source);
    case 'bmp':
      return readBmp(head);
    case 'jxl':
      return readJxl(source);
    case 'webp':
      return readWebp(source);
    case 'heic':
    case 'avif':
      return readHeif(source, format);
    case 'tiff':
    case 'orf':
    case 'rw2':
    case 'raf':
    case 'cr3':
      return readTiffOrRaw(source, format);
    case 'mov':
      return readMovie(source, key);
    case 'avi':
      return readAvi(source);
    case 'matroska':
      return readMatroska(head);
    case 'mpegts':
      return opaqueVideo('video/mp2t');
    case 'mpeg':
      return opaqueVideo('video/mpeg');
    case 'flv':
      return opaqueVideo('video/x-flv');
    case 'asf':
      if (head.includes(ASF_VIDEO_STREAM)) return opaqueVideo('video/x-ms-wmv');
      throw onlySound();
  }
}

const isSide = (pixels: number, least: number): boolean => pixels >= least && pixels < 2 ** 31;

/**
 * Reads a file's headers. `head` is its first HEAD_BYTES, and the rest is fetched only where needed.
 * Rejects as `unprocessable`, with a sentence for the report, when it is no photo or video.
 */
export async function readMedia(photos: ReadableStorage, file: ObjectInfo, head: Buffer): Promise<Media> {
  if (head.length === 0) throw new GalleryError('unprocessable', 'The file is empty.');
  const format = formatOf(head);
  if (!format) throw new GalleryError('unprocessable', 'This is not a photo or a video in a known format.');
  const video = isVideoFormat(format);
  const source = headerSource(file.size, head, (start, length) => photos.readBytes(file.key, start, length));
  try {
    const { notes, durationSeconds = 0, ...facts } = await readFacts(format, source, head, file.key);
    const least = video ? 0 : 1;
    if (!isSide(facts.width, least) || !isSide(facts.height, least)) throw new RangeError('It has no size');
    return {
      kind: video ? 'MEDIA_KIND_VIDEO' : 'MEDIA_KIND_IMAGE',
      transparent: false,
      animated: false,
      raw: false,
      capturedPrecision: 'DATE_PRECISION_UNSPECIFIED',
      capturedFrom: 'CAPTURE_SOURCE_UNSPECIFIED',
      capturedMicros: 0,
      position: null,
      people: [],
      title: '',
      rating: 0,
      lens: '',
      exposure: null,
      motionClip: null,
      readerVersion: 0,
      ...facts,
      durationSeconds: durationSeconds > 0 && durationSeconds < 1e7 ? durationSeconds : 0,
      ...summarise(notes),
    };
  } catch (cause) {
    if (cause instanceof GalleryError) throw cause;
    throw new GalleryError('unprocessable', 'The file is damaged, or is still being copied.', { cause });
  }
}
