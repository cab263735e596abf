import type { ErrorKind } from '../../platform/errors.js';
import type { EncodingOptions } from '../../media/encoding-options.js';
import type { ImageFormat, Preset } from '../../media/renditions.js';
import type { CodedMessage } from '../../platform/messages.js';

/** A file on this machine, and the fingerprint that it must have when opened. */
export interface LocalFile {
  path: Buffer;
  fingerprint: string;
}

export interface Output {
  preset: Preset;
  format: ImageFormat;
  animated: boolean;
}

/** An ffmpeg that decodes HEVC. */
export interface NativeDecoder {
  program: string;
  timeoutSeconds: number;
}

/** Several renditions of one picture, which is decoded once. */
export interface DecodeRequest {
  input: LocalFile | Buffer;
  outputs: Output[];
  withPlaceholder: boolean;
  options: EncodingOptions;
  maxPixels: number;
  /** How much memory the decoder may take on for it. */
  maxBytes: number;
  ffmpeg?: NativeDecoder;
}

export interface Decoded {
  /** One for each output, in order. */
  renditions: Buffer[];
  placeholder?: Buffer;
}

/** It was not decoded, because it needs more than `maxBytes`. See NeedsMemory. */
export interface MemoryNeeded {
  is: 'needs-memory';
  bytes: number;
  overran: boolean;
}

/** A decoder says `ready` once, and then answers each request in turn. */
export type DecodeReply =
  | { is: 'ready' }
  | ({ is: 'done'; memoryBytes: number } & Decoded)
  | MemoryNeeded
  | { is: 'failed'; kind: ErrorKind; said: CodedMessage; detail: string };
