import type { Media } from '../../generated/catalog.js';
import { GalleryError } from '../../platform/errors.js';
import { type ByteSource, headerSource } from '../../media/byte-source.js';
import { type FileFormat, formatOf, isVideoFormat } from '../../media/formats.js';
import type { CodedMessage } from '../../platform/messages.js';
import type { ObjectInfo, ReadableStorage } from '../../platform/storage/storage.js';
import { scannerError } from '../error-codes.js';
import { scanMessage } from '../messages.js';
import { readBmp } from './bmp.js';
import { chooseCaptureDate } from './capture-date.js';
import type { Facts } from './facts.js';
import { readGif } from './gif.js';
import { readJxl } from './jxl.js';
import { readHeif, readJpeg, readPng, readTiffOrRaw } from './photos.js';
import { readAvi, readWebp } from './riff.js';
import { summarise } from './summary.js';
import { type DecodeText, textDecoderFor } from './text.js';
import { readAsf } from './video/asf.js';
import { readFlv } from './video/flv.js';
import { readMatroska } from './video/matroska.js';
import { readMovie } from './video/movie.js';
import { readMpeg } from './video/mpeg.js';

/** Raise it when the same file gives another answer. A scan then reads every file again. */
export const READER_VERSION = 1;

export interface ReadMediaOptions {
  /** The encoding of text that is not UTF-8, as TextDecoder names it. Windows-1252 unless set. */
  legacyEncoding?: string;
}

/** A preview with a shorter long side was meant as a thumbnail. */
const SMALLEST_PREVIEW_PIXELS = 640;

function readFacts(
  format: FileFormat,
  source: ByteSource,
  head: Buffer,
  decodeText: DecodeText,
): Promise<Facts> | Facts {
  switch (format) {
    case 'jpeg':
      return readJpeg(source, decodeText);
    case 'png':
      return readPng(source, decodeText);
    case 'gif':
      return readGif(source);
    case 'bmp':
      return readBmp(head);
    case 'jxl':
      return readJxl(source, decodeText);
    case 'webp':
      return readWebp(source, decodeText);
    case 'heic':
    case 'avif':
      return readHeif(source, format, decodeText);
    case 'tiff':
    case 'orf':
    case 'rw2':
    case 'raf':
    case 'cr3':
      return readTiffOrRaw(source, format, decodeText);
    case 'mov':
      return readMovie(source, decodeText);
    case 'avi':
      return readAvi(source, decodeText);
    case 'matroska':
      return readMatroska(head);
    case 'mpegts':
    case 'mpeg':
      return readMpeg(source, format);
    case 'flv':
      return readFlv(head);
    case 'asf':
      return readAsf(head);
  }
}

const isSide = (pixels: number): boolean => Number.isInteger(pixels) && pixels > 0 && pixels < 2 ** 31;

/**
 * Reads a file's headers. `head` is its first HEAD_BYTES, and the rest is fetched only where needed.
 * Rejects as `unprocessable`, with a sentence for the report, when it is no photo or video.
 */
export async function readMedia(
  photos: ReadableStorage,
  file: ObjectInfo,
  head: Buffer,
  { legacyEncoding }: ReadMediaOptions = {},
): Promise<Media> {
  if (head.length === 0) throw scannerError('file-empty');
  const format = formatOf(head);
  if (!format) throw scannerError('format-unknown');
  const video = isVideoFormat(format);
  const source = headerSource(file.size, head, (start, length) => photos.readBytes(file.key, start, length));
  try {
    const facts = await readFacts(format, source, head, textDecoderFor(legacyEncoding));
    const { notes, durationSeconds = 0 } = facts;
    const sized = isSide(facts.width) && isSide(facts.height);
    if (!sized && !video) throw new RangeError('It has no size');
    const summary = summarise(notes);
    return {
      kind: video ? 'MEDIA_KIND_VIDEO' : 'MEDIA_KIND_IMAGE',
      contentType: facts.contentType,
      width: sized ? facts.width : 0,
      height: sized ? facts.height : 0,
      transparent: facts.transparent ?? false,
      animated: facts.animated ?? false,
      raw: facts.raw ?? false,
      turnedByExif: facts.turnedByExif ?? false,
      durationSeconds: durationSeconds > 0 && durationSeconds < 1e7 ? durationSeconds : 0,
      motionClip: facts.motionClip ?? null,
      ...chooseCaptureDate(notes),
      ...summary,
      rating: summary.rating ?? 0,
      readerVersion: READER_VERSION,
      ownDate: null,
      withheldText: [],
      withheldPosition: null,
    };
  } catch (cause) {
    if (cause instanceof GalleryError) throw cause;
    throw scannerError('file-damaged', { cause });
  }
}

/** What the owner should know of a file that is listed all the same. It works on a stored record too. */
export function warningOf({ raw, width, height }: Media): CodedMessage | undefined {
  if (!raw || Math.max(width, height) >= SMALLEST_PREVIEW_PIXELS) return undefined;
  return scanMessage('tiny-raw-preview', { width, height });
}
